import * as $ from './runtime/index.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime/index.js';
export type { Complex, CPointer } from './runtime/index.js';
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
