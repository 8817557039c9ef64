import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
type f$Callback = () => unknown;
/** @param count - `real(4) :: count` */
declare function no_intent(count: number | Float32Array): void;
/** {@link no_intent}, off the main thread. */
declare function no_intentAsync(count: number | Float32Array, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<void>;
/** @param f - `external :: f` */
declare function never_called(f: f$Callback): void;
/** {@link never_called}, off the main thread. */
declare function never_calledAsync(f: f$Callback, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<void>;
/** @returns `real(8), intent(out) :: value` */
declare function look_up(): number;
/** @returns `character(len=3), intent(out) :: value` */
declare function look_up(): string;
/** @returns `real(8), intent(out) :: value` */
declare function look_up(options: {
    specificName: 'as_number';
}): number;
/** @returns `character(len=3), intent(out) :: value` */
declare function look_up(options: {
    specificName: 'as_text';
}): string;
declare function look_upAsync(options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
declare function look_upAsync(options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<string>;
declare function look_upAsync(options: {
    specificName: 'as_number';
} & {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
declare function look_upAsync(options: {
    specificName: 'as_text';
} & {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<string>;
type diagnostics$Members = {
    readonly no_intent: typeof no_intent;
    readonly no_intentAsync: typeof no_intentAsync;
    readonly never_called: typeof never_called;
    readonly never_calledAsync: typeof never_calledAsync;
    readonly look_up: typeof look_up;
    readonly look_upAsync: typeof look_upAsync;
};
declare const diagnostics: diagnostics$Members;
export { diagnostics, no_intent, no_intentAsync, never_called, never_calledAsync, look_up, look_upAsync, };
//# sourceMappingURL=index.d.ts.map
