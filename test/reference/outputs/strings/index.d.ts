import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param side - `character(len=1), intent(in) :: side`
 * @param name - `character(len=*), intent(in) :: name`
 * @param code - `character(len=4), intent(inout) :: code`
 * @returns
 * - result: `character(len=:), allocatable :: text`
 * - code: `character(len=4), intent(inout) :: code`
 * - said: `character(len=*), intent(out) :: said`
 */
declare function greeting(side: string, name: string, code: string): {
    result: string;
    code: string;
    said: string;
};
/** {@link greeting}, off the main thread. */
declare function greetingAsync(side: string, name: string, code: string, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<{
    result: string;
    code: string;
    said: string;
}>;
/**
 * @param words - `character(len=*), intent(in) :: words(:)`
 * @returns `character(len=2) :: initials(size(words))`
 */
declare function initials(words: $.Vector<string>): string[];
/** {@link initials}, off the main thread. */
declare function initialsAsync(words: $.Vector<string>, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<string[]>;
type strings$Members = {
    readonly greeting: typeof greeting;
    readonly greetingAsync: typeof greetingAsync;
    readonly initials: typeof initials;
    readonly initialsAsync: typeof initialsAsync;
};
declare const strings: strings$Members;
export { strings, greeting, greetingAsync, initials, initialsAsync, };
//# sourceMappingURL=index.d.ts.map
