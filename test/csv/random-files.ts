// Seeded CSV files in many dialects, and all that a reader makes of one.
import type { SparkError } from '../../src/errors/errors.js';
import { XorShift } from '../../src/values/xorshift.js';

/** Set FUZZ_TIMES to a multiple for a longer run. */
export const rounds = (usual: number): number => usual * Number(process.env.FUZZ_TIMES ?? 1);

export function dice(seed: number) {
  const random = new XorShift(BigInt(seed));
  const below = (limit: number): number => Math.floor(random.nextDouble() * limit);
  const pick = <T>(items: readonly T[]): T => items[below(items.length)];
  return { below, pick };
}
export type Dice = ReturnType<typeof dice>;

const words = (text: string): string[] => text.split(' ').map((word) => word.replaceAll('_', ' '));
const PIECES = [...'a1é😀,;\t""\\\\\n\r #', '\r\n', 'NA', 'some words', 'x'.repeat(37)];

/** For each type, cells in the usual forms and then some at or over its edges. */
const CELLS: Record<string, [string[], string[]]> = {
  tinyint: [words('0 -7 127 -128'), words('128 -129 +1')],
  smallint: [words('5 32767 -32768'), words('32768 1.0')],
  int: [words('1 -0 007 -007 2024 2147483647 -2147483648'), words('2147483648 +5 5. 1e0 - _1 1_')],
  bigint: [words('3 9223372036854775807 -9223372036854775808'), words('9223372036854775808 00000000000000000000001')],
  float: [words('0.1 16777217 -0.0 1e39'), words('NaN .5 1f')],
  double: [words('1.5 -2 1e3 0.30000000000000004 1,25 1.5e1'), words('1e999 4.9e-324 Inf -Inf 1.234,5 1,234.5 1d 1e')],
  'decimal(9,2)': [words('1.005 -1.005 12 0.1 2,5 1e2'), words('9999999.995 1,000.5 1e-30 -.5')],
  'decimal(30,4)': [words('-1.5 123456789.12345'), words('12345678901234567890123.45')],
  boolean: [words('true FALSE True'), words('truE_ fals falsey 1')],
  date: [words('2024-02-29 1582-10-10 0001-01-01'), words('2023-02-29 2024-1-5 0000-01-01 +300000-01-01 05/01/2024')],
  timestamp: [
    words('2024-03-31_02:30:00 2024-10-27T02:30:00.1234567 1969-12-31T23:59:59.5Z 2024-01-01T00:00:00-05:30'),
    words(
      '2024-01-01 2024 2024-01-01_10:00 2024-01-01T24:00:00 2024-01-01_10:00:00_UTC 2024-01-01_10:00:00.5+02 2024-01-01T10:00:00-0530 2024-01-01_10:00:00+02:7 2024-01-01_10:00Z',
    ),
  ],
  timestamp_ntz: [
    words('2024-03-31_02:30:00 2024-01-01'),
    words('2024-01-01T00:00:00Z 2024-01-01_10:00 2024-01-01_10:00:00+02 2024-01-01_10:00:00_UTC'),
  ],
};

const OPTIONS: Record<string, string[]> = {
  sep: [',', ';', '\t', '|', ' ', '-', '||'],
  quote: ["'", ''],
  escape: ['\\', '"', '', '#'],
  chartoescapequoteescaping: ['', '#'],
  comment: ['#', 'a'],
  linesep: ['\n', '\r', '\r\n', ';'],
  multiline: ['true', 'false'],
  nullvalue: ['NA', '1', '\\\\', '"'],
  emptyvalue: ['', 'NA'],
  nanvalue: ['1e3'],
  ignoreleadingwhitespace: ['true'],
  ignoretrailingwhitespace: ['true'],
  unescapedquotehandling: ['STOP_AT_CLOSING_QUOTE', 'BACK_TO_DELIMITER', 'SKIP_VALUE', 'RAISE_ERROR'],
  decimalseparator: [','],
  maxcolumns: ['4'],
  maxcharspercolumn: ['90'],
  mode: ['DROPMALFORMED', 'FAILFAST'],
  timezone: ['Europe/Paris', '+02:00'],
  dateformat: ['dd/MM/yyyy', 'yyyy-MM-dd'],
  timestampformat: ['yyyy-MM-dd HH:mm:ss'],
  preferdate: ['false'],
  skiprows: ['1'],
};

export function randomFile({ below, pick }: Dice, mostRows: number) {
  const options: Record<string, string> = { header: pick(['true', 'false']), inferschema: 'true' };
  for (const [name, values] of Object.entries(OPTIONS)) if (below(12) === 0) options[name] = pick(values);
  const { sep = pick([',', ',', ';']), quote = '"', linesep = pick(['\n', '\n', '\r\n', '\r']) } = options;
  const isSparse = below(10) === 0;
  const types = Array.from({ length: isSparse ? 20 + below(30) : 1 + below(5) }, () =>
    below(3) ? pick(Object.keys(CELLS)) : 'string',
  );
  const [usualEscape, oddness] = [options.escape ?? pick(['\\', quote]), pick([3, 30, 1000])];
  const isOdd = (): boolean => below(oddness) === 0;
  function textOf(type: string): string {
    if (below(isSparse ? 30 : 7) < (isSparse ? 29 : 1)) return '';
    if (type === 'string') return Array.from({ length: below(pick([3, 12])) }, () => pick(PIECES)).join('');
    return isOdd() ? pick(CELLS[below(4) ? type : pick(Object.keys(CELLS))].flat()) : pick(CELLS[type][0]);
  }
  function cellOf(type: string): string {
    const text = textOf(type);
    const needsQuotes = text.includes(sep) || /^"|[\r\n]/.test(text);
    if (needsQuotes ? below(5 * oddness) === 0 : below(isSparse ? 50 : 4) > 0) return text;
    const escape = below(5 * oddness) === 0 ? pick(['\\', quote]) : usualEscape;
    return quote + [...text].map((mark) => (mark === quote || mark === escape ? escape + mark : mark)).join('') + quote;
  }
  const lines = Array.from({ length: 1 + below(mostRows) }, () =>
    (below(3 * oddness) === 0 ? [...types, 'int'].slice(0, below(types.length + 2)) : types).map(cellOf).join(sep),
  );
  if (options.header === 'true') lines.unshift(types.map((_, i) => `c${i}`).join(sep));
  const content = Buffer.from(pick(['', '', '', '\ufeff']) + lines.join(linesep) + pick([linesep, '']));
  if (below(6) === 0) for (let i = below(4); i >= 0; i--) content[below(content.length)] = pick([0, 10, 34, 92, 200]);
  const columns = types.map((type, i) => `c${i} ${type}`);
  if (below(3) === 0) columns.splice(below(columns.length + 1), 0, '_corrupt_record string');
  return { content, options, schema: columns.join(', ') };
}

/** What a step gives, or its coded error, with the warnings that it adds. */
export function outcomeOf(warnings: string[], step: () => unknown) {
  try {
    return { value: step(), warnings: warnings.splice(0) };
  } catch (error) {
    if (!(error as SparkError).condition) throw error;
    return { error: (error as SparkError).message, warnings: warnings.splice(0) };
  }
}
