import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param x - `real(8), intent(in) :: x`
 * @param n - `integer(4), intent(in) :: n`
 * @returns `real(8) :: power`
 */
declare function power(x: number, n: number | bigint): number;
/**
 * @param x - `real(8), intent(in) :: x`
 * @param n - `integer(4), intent(in) :: n`
 * @returns `real(8) :: power`
 */
declare function power(x: number | readonly (number)[] | $.NumberArray, n: number | bigint | readonly (number | bigint)[] | $.TypedArray): Float64Array;
/**
 * @param x - `real(8), intent(in) :: x`
 * @param n - `integer(4), intent(in) :: n`
 * @returns `real(8) :: power`
 */
declare function power(x: $.AnyRank<number, $.NumberArray>, n: $.AnyRank<number | bigint, $.TypedArray>): Float64Array | $.NDArray<'float64'>;
/** {@link power}, off the main thread. */
declare function powerAsync(x: number, n: number | bigint, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
declare function powerAsync(x: number | readonly (number)[] | $.NumberArray, n: number | bigint | readonly (number | bigint)[] | $.TypedArray, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<Float64Array>;
declare function powerAsync(x: $.AnyRank<number, $.NumberArray>, n: $.AnyRank<number | bigint, $.TypedArray>, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<Float64Array | $.NDArray<'float64'>>;
/**
 * @param n - `integer(4), intent(inout) :: n`
 * @returns
 * - n: `integer(4), intent(inout) :: n`
 * - odd: `logical(4), intent(out) :: odd`
 */
declare function halve(n: number | bigint | Int32Array): {
    n: number;
    odd: boolean;
};
/**
 * @param n - `integer(4), intent(inout) :: n`
 * @returns `logical(4), intent(out) :: odd`
 */
declare function halve(n: number | bigint | readonly (number | bigint)[] | Int32Array): boolean[];
/**
 * @param n - `integer(4), intent(inout) :: n`
 * @returns `logical(4), intent(out) :: odd`
 */
declare function halve(n: $.AnyRank<number | bigint, Int32Array>): boolean[] | $.NDArray<'bool'>;
/** {@link halve}, off the main thread. */
declare function halveAsync(n: number | bigint | Int32Array, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<{
    n: number;
    odd: boolean;
}>;
declare function halveAsync(n: number | bigint | readonly (number | bigint)[] | Int32Array, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<boolean[]>;
declare function halveAsync(n: $.AnyRank<number | bigint, Int32Array>, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<boolean[] | $.NDArray<'bool'>>;
type elementals$Members = {
    readonly power: typeof power;
    readonly powerAsync: typeof powerAsync;
    readonly halve: typeof halve;
    readonly halveAsync: typeof halveAsync;
};
declare const elementals: elementals$Members;
export { elementals, power, powerAsync, halve, halveAsync, };
//# sourceMappingURL=index.d.ts.map
