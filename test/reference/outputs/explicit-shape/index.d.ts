import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param x - `real(8), intent(in) :: x(n)`
 * @param options.n - `integer(4), intent(in) :: n` By default it follows from x.
 * @param options.y - `real(8), intent(out) :: y(n)`
 * @returns `real(8), intent(out) :: y(n)`
 */
declare function twice(x: $.Vector<number, $.NumberArray>, options?: {
    n?: number | bigint | undefined;
    y?: Float64Array | undefined;
}): Float64Array;
/** {@link twice}, off the main thread. */
declare function twiceAsync(x: $.Vector<number, $.NumberArray>, options?: {
    n?: number | bigint | undefined;
    y?: Float64Array | undefined;
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<Float64Array>;
/**
 * @param m - `integer(4), intent(in) :: m`
 * @param a - `real(4), intent(inout) :: a(lda,*)` Its size is assumed, and cannot be checked.
 * @param z - `complex(8), intent(in) :: z(0:n)`
 * @param options.n - `integer(4), intent(in) :: n` By default it follows from z.
 * @param options.lda - `integer(4), intent(in) :: lda` By default it follows from a.
 * @param options.mask - `logical(4), intent(out) :: mask(m,2*n+1)`
 * @returns `logical(4), intent(out) :: mask(m,2*n+1)`
 */
declare function mark(m: number | bigint, a: $.Tensor<number, Float32Array> | Float32Array, z: $.Vector<$.Complex | number, Float64Array>, options?: {
    n?: number | bigint | undefined;
    lda?: number | bigint | undefined;
    mask?: $.NDArray<'bool', 2> | undefined;
}): $.NDArray<'bool', 2>;
/** {@link mark}, off the main thread. */
declare function markAsync(m: number | bigint, a: $.Tensor<number, Float32Array> | Float32Array, z: $.Vector<$.Complex | number, Float64Array>, options?: {
    n?: number | bigint | undefined;
    lda?: number | bigint | undefined;
    mask?: $.NDArray<'bool', 2> | undefined;
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<$.NDArray<'bool', 2>>;
export { twice, twiceAsync, mark, markAsync, };
//# sourceMappingURL=index.d.ts.map
