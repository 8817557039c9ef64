import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param a - `real(8), intent(in) :: a(:,:)`
 * @param total - `real(8), intent(inout) :: total(:)`
 * @param anything - `integer(4), intent(in) :: anything(..)`
 */
declare function add_rows(a: $.Tensor<number, $.NumberArray>, total: $.Vector<number, Float64Array>, anything: $.AnyRank<number | bigint, $.TypedArray>): void;
/** {@link add_rows}, off the main thread. */
declare function add_rowsAsync(a: $.Tensor<number, $.NumberArray>, total: $.Vector<number, Float64Array>, anything: $.AnyRank<number | bigint, $.TypedArray>, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<void>;
/**
 * @param list - `integer(4), intent(inout), allocatable :: list(:)`
 * @returns
 * - result: `real(8), pointer :: last(:,:)`
 * - list: `integer(4), intent(inout), allocatable :: list(:)`
 */
declare function grow(list: $.Vector<number | bigint, Int32Array> | null): {
    result: $.NDArray<'float64', 2> | null;
    list: Int32Array | null;
};
/** {@link grow}, off the main thread. */
declare function growAsync(list: $.Vector<number | bigint, Int32Array> | null, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<{
    result: $.NDArray<'float64', 2> | null;
    list: Int32Array | null;
}>;
type assumed$Members = {
    readonly add_rows: typeof add_rows;
    readonly add_rowsAsync: typeof add_rowsAsync;
    readonly grow: typeof grow;
    readonly growAsync: typeof growAsync;
};
declare const assumed: assumed$Members;
export { assumed, add_rows, add_rowsAsync, grow, growAsync, };
//# sourceMappingURL=index.d.ts.map
