import type { DataFrame } from 'flintframe';

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** `columnsOf(df).are<{ a: number }>()` compiles only if those are exactly the columns. */
export declare function columnsOf<T>(df: DataFrame<T>): {
  are<Wanted>(...mismatch: Same<T, Wanted> extends true ? [] : [actual: T]): void;
};

export declare function typeOf<T>(value: T): {
  is<Wanted>(...mismatch: Same<T, Wanted> extends true ? [] : [actual: T]): void;
};
