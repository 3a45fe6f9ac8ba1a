import { runtimeError } from '../../errors/errors.js';
import { defaultSetting, type Settings } from '../../settings/settings.js';
import type { Chunk } from '../../vector/batch.js';
import { MemoryBudget } from '../../vector/memory.js';
import { bytesOfChunks } from '../../vector/size.js';

const LEVEL_LIMIT = 'spark.sql.cteRecursionLevelLimit';
const ROW_LIMIT = 'spark.sql.cteRecursionRowLimit';

const orUnlimited = (limit: number): number => (limit < 0 ? Infinity : limit);

/** Stops one run of a recursive table that has too many rounds or rows, or a round that outgrows the memory budget. */
export class RecursionLimits {
  private readonly name: string;
  private readonly mostRounds: number;
  private readonly rowLimit: number;
  private readonly account: (bytes: number) => void;
  private rounds = 0;
  private rows = 0;

  /** As in Spark, rows are not counted where the query has a LIMIT of its own. */
  constructor(
    { name, mostRounds }: { name: string; mostRounds?: number },
    hasOwnLimit: boolean,
    { all, memoryBudget }: Settings,
  ) {
    this.name = name;
    this.mostRounds = orUnlimited(mostRounds ?? Number(all[LEVEL_LIMIT] ?? defaultSetting(LEVEL_LIMIT)));
    this.rowLimit = hasOwnLimit ? Infinity : orUnlimited(Number(all[ROW_LIMIT] ?? defaultSetting(ROW_LIMIT)));
    this.account = new MemoryBudget(memoryBudget).account(`One round of \`${name}\``, 'Have the recursion end sooner');
  }

  /** All the rows of the next round. */
  round(chunks: Iterable<Chunk>): Chunk[] {
    const { name, mostRounds, rowLimit } = this;
    const kept: Chunk[] = [];
    let bytes = 0;
    for (const chunk of chunks) {
      if (chunk.length === 0) continue;
      if (this.rounds >= mostRounds) {
        const problem = `\`${name}\` still grows after ${mostRounds} rounds.`;
        const advice = `If it should, raise ${LEVEL_LIMIT}, or its MAX RECURSION LEVEL if it has one.`;
        throw runtimeError('RECURSION_LEVEL_LIMIT_EXCEEDED', `${problem} ${advice}`);
      }
      if ((this.rows += chunk.length) >= rowLimit) {
        const advice = `If it should, raise ${ROW_LIMIT}, or end the query with LIMIT ALL.`;
        throw runtimeError('RECURSION_ROW_LIMIT_EXCEEDED', `\`${name}\` has reached ${rowLimit} rows. ${advice}`);
      }
      this.account((bytes += bytesOfChunks([chunk])));
      kept.push(chunk);
    }
    this.rounds++;
    return kept;
  }
}
