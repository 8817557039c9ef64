import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param x - `real(8), intent(inout) :: x(n)`
 * @param options.by - `real(8) :: by` By default 1.0/n.
 * @param options.overwrite_x - `logical` Lets Fortran work in the caller's own x. By default false.
 * @returns `real(8), intent(inout) :: x(n)`
 */
declare function scale(x: $.Vector<number, $.NumberArray>, options?: {
    by?: number | Float64Array | undefined;
    overwrite_x?: boolean | 0 | 1 | undefined;
}): Float64Array;
/** {@link scale}, off the main thread. */
declare function scaleAsync(x: $.Vector<number, $.NumberArray>, options?: {
    by?: number | Float64Array | undefined;
    overwrite_x?: boolean | 0 | 1 | undefined;
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<Float64Array>;
/**
 * @param a - `real(8), intent(in) :: a(rows,2)`
 * @param options.row - `integer(4) :: row` By default doubled(rows)/2.
 * @returns `real(8) :: row_sum`
 */
declare function row_sum(a: $.AnyRank<number, $.NumberArray>, options?: {
    row?: number | bigint | undefined;
}): number;
/** {@link row_sum}, off the main thread. */
declare function row_sumAsync(a: $.AnyRank<number, $.NumberArray>, options?: {
    row?: number | bigint | undefined;
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
export { scale, scaleAsync, row_sum, row_sumAsync, };
//# sourceMappingURL=index.d.ts.map
