import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param value - `class(*), intent(in) :: value`
 * @returns `class(*), allocatable :: same`
 */
declare function same(value: $.Intrinsic | $.FortranObject | $.TypedArray): $.Intrinsic | $.FortranObject | null;
/** {@link same}, off the main thread. */
declare function sameAsync(value: $.Intrinsic | $.FortranObject | $.TypedArray, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<$.Intrinsic | $.FortranObject | null>;
type unlimited$Members = {
    readonly same: typeof same;
    readonly sameAsync: typeof sameAsync;
};
declare const unlimited: unlimited$Members;
export { unlimited, same, sameAsync, };
//# sourceMappingURL=index.d.ts.map
