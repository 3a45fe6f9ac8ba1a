import { analysisError, type SparkError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import { type DataType, isNested, isNumeric } from '../../types/data-type.js';
import { typeName, typeSql } from '../../types/type-names.js';
import { canCast, castIsNullable, type CastMode, isUpcast } from '../../expressions/cast/rules.js';

export const castModeOf = (isTry: boolean, settings: Settings): CastMode =>
  isTry ? 'try' : settings.ansi ? 'ansi' : 'legacy';

function refusal({ type: from, label }: Bound, to: DataType, mode: CastMode): SparkError {
  const refuse = (kind: string, advice = ''): SparkError =>
    analysisError(
      `DATATYPE_MISMATCH.${kind}`,
      `Cannot cast ${label} from ${typeName(from)} to ${typeName(to)}.${advice}`,
    );
  if (mode !== 'legacy' && ((isNumeric(from) && to.kind === 'date') || (from.kind === 'date' && isNumeric(to)))) {
    return refuse('CAST_WITH_FUNC_SUGGESTION', ` Use ${to.kind === 'date' ? 'date_from_unix_date' : 'unix_date'}.`);
  }
  if (mode === 'ansi' && canCast(from, to, 'legacy')) {
    const kind = isNested(from) ? 'CAST_WITH_FUNC_SUGGESTION' : 'CAST_WITH_CONF_SUGGESTION';
    return refuse(kind, ' It is allowed when spark.sql.ansi.enabled is false.');
  }
  return refuse('CAST_WITHOUT_SUGGESTION');
}

/** A cast that the user wrote. */
export function bindCast(child: Bound, type: DataType, isTry: boolean, settings: Settings): Bound {
  const mode = castModeOf(isTry, settings);
  if (!canCast(child.type, type, mode)) throw refusal(child, type, mode);
  const name = isTry ? 'try_cast' : 'cast';
  return {
    kind: 'call',
    function: name,
    args: [child],
    type,
    nullable: child.nullable || (isTry ? !isUpcast(child.type, type) : castIsNullable(child.type, type)),
    label: isNested(type) ? child.label : `${name.toUpperCase()}(${child.label} AS ${typeSql(type)})`,
  };
}
