import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
type f$Callback = (x: Float32Array, n: number) => unknown;
type rate$Callback = (x: number) => number;
/**
 * @param f - `external :: f`
 * @param x - `real(4) :: x(n)`
 * @param options.n - `integer(4) :: n` By default it follows from x.
 * @returns `integer(4) :: result` The number of the alternate return that was taken, or 0.
 */
declare function seek(f: f$Callback, x: $.Vector<number, Float32Array>, options?: {
    n?: number | bigint | Int32Array | undefined;
}): number;
/** {@link seek}, off the main thread. */
declare function seekAsync(f: f$Callback, x: $.Vector<number, Float32Array>, options?: {
    n?: number | bigint | Int32Array | undefined;
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
type tally$Members = {
    /** `integer(4) :: ncalls` */
    get ncalls(): number;
    set ncalls(value: number | bigint);
    /** `real(4) :: worst(2)` */
    get worst(): Float32Array;
    set worst(value: $.Vector<number, $.NumberArray>);
};
declare const tally: tally$Members;
type Callbacks$Members = {
    get rate(): rate$Callback | undefined;
    set rate(value: rate$Callback | undefined);
};
/** The external procedures that JavaScript supplies. */
declare const Callbacks: Callbacks$Members;
export { tally, seek, seekAsync, Callbacks, };
//# sourceMappingURL=index.d.ts.map
