import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
type shape$Components = Record<string, never>;
type square$Components = Record<string, never>;
type shape$class = shape;
type square$class = square;
/**
 * @param old - `class(shape), intent(in) :: old`
 * @returns `class(shape), allocatable :: new`
 */
declare function copy_of(old: shape): shape;
/** {@link copy_of}, off the main thread. */
declare function copy_ofAsync(old: shape, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<shape>;
declare abstract class shape extends $.FortranObject {
    private shape$brand;
    /** Starts from Fortran's default values. */
    constructor(components?: shape$Components);
    /** @returns `real(8) :: measure` */
    area(): number;
    /** {@link area}, off the main thread. */
    areaAsync(options?: {
        abortSignal?: $.AbortSignalLike | undefined;
    }): Promise<number>;
    /** Finalises and frees the object now, as `using` does too. Otherwise the garbage collector does. */
    dispose(): void;
    /** A copy, by Fortran's assignment. */
    clone(): this;
    /** The public components. */
    toJSON(): Record<string, unknown>;
}
declare class square extends shape {
    private square$brand;
    /**
     * @param side - `real(8), intent(in) :: side`
     * @returns `type(square) :: with_side`
     */
    constructor(side: number);
    /** Starts from Fortran's default values. */
    constructor(components?: square$Components);
    /** @returns `integer(4) :: corners` */
    corners(): number;
    /** {@link corners}, off the main thread. */
    cornersAsync(options?: {
        abortSignal?: $.AbortSignalLike | undefined;
    }): Promise<number>;
}
type bindings$Members = {
    readonly shape: typeof shape;
    readonly square: typeof square;
    readonly copy_of: typeof copy_of;
    readonly copy_ofAsync: typeof copy_ofAsync;
};
declare const bindings: bindings$Members;
declare namespace bindings {
    export type { shape$class as shape, square$class as square };
}
export { bindings, shape, square, copy_of, copy_ofAsync, };
//# sourceMappingURL=index.d.ts.map
