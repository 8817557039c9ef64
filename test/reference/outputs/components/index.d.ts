import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
type point$Components = {
    x?: number | undefined;
};
type path$Components = {
    name?: string | null | undefined;
    lengths?: $.Vector<number, $.NumberArray> | null | undefined;
    ends?: readonly (point | point$Components)[] | undefined;
    next?: path | null | undefined;
};
type point$class = point;
type path$class = path;
/**
 * @param points - `type(point), intent(in) :: points(:)`
 * @returns `type(point) :: middle`
 */
declare function middle(points: readonly (point | point$Components)[]): point;
/** {@link middle}, off the main thread. */
declare function middleAsync(points: readonly (point | point$Components)[], options?: {
    abortSignal?: $.AbortSignalLike | undefined;
}): Promise<point>;
declare class point extends $.FortranObject {
    private point$brand;
    /** Starts from Fortran's default values. */
    constructor(components?: point$Components);
    /** `real(8) :: x` */
    get x(): number;
    set x(value: number);
    /** Finalises and frees the object now, as `using` does too. Otherwise the garbage collector does. */
    dispose(): void;
    /** A copy, by Fortran's assignment. */
    clone(): this;
    /** The public components. */
    toJSON(): Record<string, unknown>;
}
declare class path extends $.FortranObject {
    private path$brand;
    /** Starts from Fortran's default values. */
    constructor(components?: path$Components);
    /** `character(len=:), allocatable :: name` */
    get name(): string | null;
    set name(value$given: string | null);
    /** `real(8), allocatable :: lengths(:)` */
    get lengths(): Float64Array | null;
    set lengths(value$given: $.Vector<number, $.NumberArray> | null);
    /** `type(point) :: ends(2)` */
    get ends(): readonly (point)[];
    set ends(value: readonly (point | point$Components)[]);
    /** `type(path), pointer :: next` */
    get next(): path | null;
    set next(value$given: path | null);
    /** Finalises and frees the object now, as `using` does too. Otherwise the garbage collector does. */
    dispose(): void;
    /** A copy, by Fortran's assignment. */
    clone(): this;
    /** The public components. */
    toJSON(): Record<string, unknown>;
}
type components$Members = {
    readonly point: typeof point;
    readonly path: typeof path;
    readonly middle: typeof middle;
    readonly middleAsync: typeof middleAsync;
};
declare const components: components$Members;
declare namespace components {
    export type { point$class as point, path$class as path };
}
export { components, point, path, middle, middleAsync, };
//# sourceMappingURL=index.d.ts.map
