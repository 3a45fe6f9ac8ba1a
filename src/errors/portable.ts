import {
  AnalysisException,
  detailOf,
  IllegalArgumentException,
  ParseException,
  SparkError,
  SparkRuntimeException,
  UnsupportedOperationException,
} from './errors.js';

const KINDS = {
  SparkError,
  AnalysisException,
  ParseException,
  IllegalArgumentException,
  SparkRuntimeException,
  UnsupportedOperationException,
};

/** An error in a form that can pass between threads, which keep the class only of JavaScript's own errors. */
export type PortableError =
  | {
      readonly kind: keyof typeof KINDS;
      readonly condition: string;
      readonly detail: string;
      readonly sqlState?: string;
    }
  | { readonly other: unknown };

export const toPortable = (error: unknown): PortableError =>
  error instanceof SparkError
    ? { kind: error.name as keyof typeof KINDS, condition: error.condition, detail: detailOf(error) }
    : { other: error instanceof Error ? error : new Error(String(error)) };

export const fromPortable = (error: PortableError): unknown =>
  'other' in error
    ? error.other
    : new (KINDS[error.kind] ?? SparkError)(error.condition, error.detail, { sqlState: error.sqlState });
