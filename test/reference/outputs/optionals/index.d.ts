import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param x - `real(8), intent(inout) :: x`
 * @param options.tol - `real(8), intent(in), optional :: tol`
 * @param options.label - `character(len=*), intent(in), optional :: label`
 * @param options.weights - `real(8), intent(in), optional :: weights(:)`
 * @param options.stat - `integer(4), intent(out), optional :: stat`
 * @param options.trace - `real(8), intent(out), optional :: trace(3)`
 * @returns
 * - x: `real(8), intent(inout) :: x`
 * - stat: `integer(4), intent(out), optional :: stat`
 * - trace: `real(8), intent(out), optional :: trace(3)`
 */
declare function step(x: number | Float64Array, options?: {
    tol?: number | undefined;
    label?: string | undefined;
    weights?: $.Vector<number, $.NumberArray> | undefined;
    stat?: boolean | undefined;
    trace?: Float64Array | boolean | undefined;
}): {
    x: number;
    stat?: number;
    trace?: Float64Array;
};
/** {@link step}, off the main thread. */
declare function stepAsync(x: number | Float64Array, options?: {
    tol?: number | undefined;
    label?: string | undefined;
    weights?: $.Vector<number, $.NumberArray> | undefined;
    stat?: boolean | undefined;
    trace?: Float64Array | boolean | undefined;
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<{
    x: number;
    stat?: number;
    trace?: Float64Array;
}>;
type optionals$Members = {
    readonly step: typeof step;
    readonly stepAsync: typeof stepAsync;
};
declare const optionals: optionals$Members;
export { optionals, step, stepAsync, };
//# sourceMappingURL=index.d.ts.map
