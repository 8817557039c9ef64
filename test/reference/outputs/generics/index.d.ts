import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/**
 * @param a - `integer(4), intent(in) :: a`
 * @param b - `integer(4), intent(in) :: b`
 * @returns `integer(4) :: of_integers`
 */
declare function total(a: number | bigint, b: number | bigint): number;
/**
 * @param x - `real(8), intent(in) :: x(:)`
 * @returns `real(8) :: of_reals`
 */
declare function total(x: $.Vector<number, $.NumberArray>): number;
declare function totalAsync(a: number | bigint, b: number | bigint, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
declare function totalAsync(x: $.Vector<number, $.NumberArray>, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
/**
 * @param a - `integer(4), intent(in) :: a`
 * @param b - `integer(4), intent(in) :: b`
 * @returns `integer(4) :: of_integers`
 */
declare function opPlus(a: number | bigint, b: number | bigint): number;
declare function opPlusAsync(a: number | bigint, b: number | bigint, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<number>;
type generics$Members = {
    readonly total: typeof total;
    readonly totalAsync: typeof totalAsync;
    readonly opPlus: typeof opPlus;
    readonly opPlusAsync: typeof opPlusAsync;
};
declare const generics: generics$Members;
export { generics, total, totalAsync, opPlus, opPlusAsync, };
//# sourceMappingURL=index.d.ts.map
