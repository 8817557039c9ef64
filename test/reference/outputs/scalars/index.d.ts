import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * Raises to the third power.
 *
 * @param x - `real(8), intent(in) :: x` the base
 * @returns `real(8) :: cube`
 */
declare function cube(x: number): number;
/** {@link cube}, off the main thread. */
declare function cubeAsync(x: number, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
/**
 * @param small - `integer(1), value :: small`
 * @param big - `integer(8), intent(inout) :: big`
 * @param single - `real(4), intent(in) :: single`
 * @param wide - `real(16), intent(in) :: wide`
 * @param z - `complex(8), intent(inout) :: z`
 * @param flag - `logical(4), intent(in) :: flag`
 * @param place - `type(c_ptr), intent(inout) :: place`
 * @returns
 * - big: `integer(8), intent(inout) :: big`
 * - z: `complex(8), intent(inout) :: z`
 * - place: `type(c_ptr), intent(inout) :: place`
 * - count: `integer(4), intent(out) :: count`
 * - done: `logical(4), intent(out) :: done`
 */
declare function every_kind(small: number | bigint, big: number | bigint | BigInt64Array, single: number, wide: number, z: $.Complex | number | Float64Array, flag: boolean, place: $.CPointer | $.TypedArray | null): {
    big: bigint;
    z: $.Complex;
    place: $.CPointer | null;
    count: number;
    done: boolean;
};
/** {@link every_kind}, off the main thread. */
declare function every_kindAsync(small: number | bigint, big: number | bigint | BigInt64Array, single: number, wide: number, z: $.Complex | number | Float64Array, flag: boolean, place: $.CPointer | $.TypedArray | null, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<{
    big: bigint;
    z: $.Complex;
    place: $.CPointer | null;
    count: number;
    done: boolean;
}>;
export { cube, cubeAsync, every_kind, every_kindAsync, };
//# sourceMappingURL=index.d.ts.map
