import * as $ from './runtime.js';
export { FortranBackend, FortranError, FortranUnit, NDArray } from './runtime.js';
export type { Complex, CPointer } from './runtime.js';
/** `integer(4), parameter :: levels` */
declare const levels$constant: number;
/** `real(8), parameter :: weights(2)` */
declare const weights$constant: Float64Array;
/** `integer(4), parameter :: calm` */
declare const calm$constant: number;
/** `integer(4), parameter :: stormy` */
declare const stormy$constant: number;
type model$Members = {
    /** `integer(4), parameter :: levels` */
    readonly levels: number;
    /** `integer(4), parameter :: calm` */
    readonly calm: number;
    /** `integer(4), parameter :: stormy` */
    readonly stormy: number;
    /** `real(8), parameter :: weights(2)` */
    get weights(): Float64Array;
    /** `integer(4) :: step` */
    get step(): number;
    set step(value: number | bigint);
    /** `logical(4), protected :: ready` */
    get ready(): boolean;
    /** `character(len=8) :: title` */
    get title(): string;
    set title(value: string);
    /** `real(8) :: grid(3,2)` */
    get grid(): $.NDArray<'float64', 2>;
    set grid(value: $.Tensor<number, $.NumberArray> | $.NumberArray);
    /** `real(8), allocatable :: heat(:)` */
    get heat(): Float64Array | null;
    set heat(value: $.Vector<number, $.NumberArray> | null);
    /** `integer(4), pointer :: chosen(:)` */
    get chosen(): Int32Array | $.NDArray<'int32', 1> | null;
    set chosen(value: $.Vector<number | bigint, $.TypedArray> | null);
};
declare const model: model$Members;
export { model, levels$constant as levels, weights$constant as weights, calm$constant as calm, stormy$constant as stormy, };
//# sourceMappingURL=index.d.ts.map
