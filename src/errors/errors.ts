import { spellOutControls } from './controls.js';
import { sqlStateOf } from './sql-states.js';

/** Every error that flintframe raises. `condition` and `sqlState` are the ones Spark would give. */
export class SparkError extends Error {
  /** The stable name of the fault, such as `UNRESOLVED_COLUMN.WITH_SUGGESTION`. */
  readonly condition: string;
  /** The five-character SQLSTATE of the condition. */
  readonly sqlState: string;

  /** @internal */
  constructor(condition: string, message: string, options?: ErrorOptions & { sqlState?: string }) {
    // A message quotes data, and may reach a terminal by any way.
    super(`[${condition}] ${spellOutControls(message)}`, options);
    this.name = new.target.name;
    this.condition = condition;
    this.sqlState = options?.sqlState ?? sqlStateOf(condition);
  }

  /** The same as {@link condition}, under PySpark's name. */
  getCondition(): string {
    return this.condition;
  }

  /** The same as {@link sqlState}, under PySpark's name. */
  getSqlState(): string {
    return this.sqlState;
  }
}

/** A query that cannot mean anything: an unknown name, or types that do not fit. */
export class AnalysisException extends SparkError {}
/** SQL or DDL text that cannot be read. */
export class ParseException extends AnalysisException {}
/** An argument that a call cannot accept. */
export class IllegalArgumentException extends SparkError {}
/** A fault that only the data could reveal, such as an overflow or a bad cast. */
export class SparkRuntimeException extends SparkError {}
/** Something that Spark has and flintframe lacks. */
export class UnsupportedOperationException extends SparkError {}

export const ERROR_KINDS = {
  SparkError,
  AnalysisException,
  ParseException,
  IllegalArgumentException,
  SparkRuntimeException,
  UnsupportedOperationException,
};
// Bundlers rename classes.
for (const [name, kind] of Object.entries(ERROR_KINDS)) Object.defineProperty(kind, 'name', { value: name });

/** The message without its leading condition, for wrapping one error in another. */
export const detailOf = (error: SparkError): string => error.message.slice(error.condition.length + 3);

/** The same error, with more text at the end of its message. */
export const amend = (error: SparkError, text: string): SparkError =>
  Object.assign(error, { message: error.message + spellOutControls(text) });

export const analysisError = (condition: string, message: string): AnalysisException =>
  new AnalysisException(condition, message);

export const argumentError = (condition: string, message: string): IllegalArgumentException =>
  new IllegalArgumentException(condition, message);

export const runtimeError = (condition: string, message: string, options?: ErrorOptions): SparkRuntimeException =>
  new SparkRuntimeException(condition, message, options);

export const notImplemented = (feature: string): UnsupportedOperationException =>
  new UnsupportedOperationException('NOT_IMPLEMENTED', `flintframe does not support ${feature}.`);
