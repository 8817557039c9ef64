import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
type curve$Callback = (x: number) => number;
type field$Callback = (y: Float64Array, slope: Float64Array, flag: number, n: number) => unknown;
/**
 * @param f - `procedure(field) :: f`
 * @param step_size - `procedure(curve) :: step_size`
 * @param y - `real(8), intent(inout) :: y(:)`
 */
declare function euler(f: field$Callback, step_size: curve$Callback, y: $.Vector<number, Float64Array>): void;
/** {@link euler}, off the main thread. */
declare function eulerAsync(f: field$Callback, step_size: curve$Callback, y: $.Vector<number, Float64Array>, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<void>;
type callbacks$Members = {
    readonly euler: typeof euler;
    readonly eulerAsync: typeof eulerAsync;
    /** `procedure(curve), pointer :: stored` */
    get stored(): ((x: number) => number) | null;
    set stored(value: curve$Callback | null);
};
declare const callbacks: callbacks$Members;
export { callbacks, euler, eulerAsync, };
//# sourceMappingURL=index.d.ts.map
