// flintframe, as built in dist/, behind the interface that observe.js drives.
import * as flintframe from 'flintframe';
import { evaluate, FILE_HELPERS, splitDeclaration } from './script.js';

/** Sessions then run on that server. */
export const IS_REMOTE = Boolean(process.env.SPARK_REMOTE);

/** The result of an action as JSON: rows become arrays, and maps and objects arrays of pairs. */
function plainResult(value) {
  if (typeof value === 'bigint') return String(value);
  if (value === null || typeof value !== 'object') return value ?? null;
  if (value.jsonValue) return value.simpleString();
  return (Symbol.iterator in value ? [...value] : Object.entries(value)).map(plainResult);
}

export function localEngine(settings = {}) {
  const spark = Object.entries({ 'spark.sql.session.timeZone': 'UTC', ...settings })
    .reduce((builder, [key, value]) => builder.config(key, String(value)), flintframe.SparkSession.builder)
    .create();
  const scope = { ...flintframe, ...flintframe.functions, F: flintframe.functions, ...FILE_HELPERS, spark };
  let result;
  return {
    scope,
    run(language, text, isSetUp) {
      const { variable, code } = splitDeclaration(text);
      result = language === 'sql' ? spark.sql(text) : evaluate(code, scope);
      if (variable) scope[variable] = result;
      if (isSetUp) return {};
      return result instanceof flintframe.DataFrame
        ? { schema: result.schema.jsonValue() }
        : { value: plainResult(result) };
    },
    rows(projection) {
      const df = projection ? result.toDF(...projection.map((_, i) => `c${i}`)).selectExpr(...projection) : result;
      // A collected result counts against the budget.
      return 'flintframe.memoryBudget' in settings ? [...df.toLocalIterator()] : df.collect();
    },
    show: (args) => result.showString(...args),
    stop: () => spark.stop(),
  };
}
