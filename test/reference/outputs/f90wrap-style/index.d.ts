import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
type WaterTank$Components = {
    litresHeld?: number | undefined;
};
type WaterTank$class = WaterTank;
/**
 * @param litres - `real(8) :: litres`
 * @param options.self - `type(water_tank), intent(out) :: self`
 * @returns `type(water_tank), intent(out) :: self`
 */
declare function waterTankInit(litres: number | Float64Array, options?: {
    self?: WaterTank | undefined;
}): WaterTank;
/** {@link waterTankInit}, off the main thread. */
declare function waterTankInitAsync(litres: number | Float64Array, options?: {
    self?: WaterTank | undefined;
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<WaterTank>;
/**
 * @param self - `type(water_tank), intent(inout) :: self`
 * @param litres - `real(8) :: litres`
 */
declare function waterTankTopUp(self: WaterTank, litres: number | Float64Array): void;
/** {@link waterTankTopUp}, off the main thread. */
declare function waterTankTopUpAsync(self: WaterTank, litres: number | Float64Array, options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<void>;
declare class WaterTank extends $.FortranObject {
    private WaterTank$brand;
    /**
     * @param litres - `real(8) :: litres`
     * @returns `type(water_tank), intent(out) :: self`
     */
    constructor(litres: number | Float64Array);
    /** Starts from Fortran's default values. */
    constructor(components?: WaterTank$Components);
    /** `real(8) :: litres_held` */
    get litresHeld(): number;
    set litresHeld(value: number);
    /** @param litres - `real(8) :: litres` */
    init(litres: number | Float64Array): void;
    /** {@link init}, off the main thread. */
    initAsync(litres: number | Float64Array, options?: {
        abortSignal?: $.AbortSignalLike | undefined;
    }): Promise<void>;
    /** @param litres - `real(8) :: litres` */
    topUp(litres: number | Float64Array): void;
    /** {@link topUp}, off the main thread. */
    topUpAsync(litres: number | Float64Array, options?: {
        abortSignal?: $.AbortSignalLike | undefined;
    }): Promise<void>;
    /** Finalises and frees the object now, as `using` does too. Otherwise the garbage collector does. */
    dispose(): void;
    /** A copy, by Fortran's assignment. */
    clone(): this;
    /** The public components. */
    toJSON(): Record<string, unknown>;
}
type storageTanks$Members = {
    readonly WaterTank: typeof WaterTank;
    readonly waterTankInit: typeof waterTankInit;
    readonly waterTankInitAsync: typeof waterTankInitAsync;
    readonly waterTankTopUp: typeof waterTankTopUp;
    readonly waterTankTopUpAsync: typeof waterTankTopUpAsync;
};
declare const storageTanks: storageTanks$Members;
declare namespace storageTanks {
    export type { WaterTank$class as WaterTank };
}
export { storageTanks, WaterTank, waterTankInit, waterTankInitAsync, waterTankTopUp, waterTankTopUpAsync, };
//# sourceMappingURL=index.d.ts.map
