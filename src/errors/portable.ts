import { detailOf, ERROR_KINDS, SparkError } from './errors.js';
import { isError } from './realms.js';

/** An error in a form that can pass between threads, which keep the class only of JavaScript's own errors. */
export type PortableError =
  | {
      readonly kind: keyof typeof ERROR_KINDS;
      readonly condition: string;
      readonly detail: string;
      readonly sqlState?: string;
    }
  | { readonly other: unknown };

export const toPortable = (error: unknown): PortableError =>
  error instanceof SparkError
    ? { kind: error.name as keyof typeof ERROR_KINDS, condition: error.condition, detail: detailOf(error) }
    : { other: isError(error) ? error : new Error(String(error)) };

export const fromPortable = (error: PortableError): unknown =>
  'other' in error
    ? error.other
    : new (ERROR_KINDS[error.kind] ?? SparkError)(error.condition, error.detail, { sqlState: error.sqlState });
