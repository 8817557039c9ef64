/** The types of the arguments that wrappers take. */

import type { NDArray } from '../arrays/ndarray.js';
import type { StridedView } from '../arrays/sources.js';
import type { TypedArray } from './elements.js';
import type { Complex } from './scalars.js';

export type NumberArray = Exclude<TypedArray, BigInt64Array | BigUint64Array>;
export type IntegerArray = Exclude<TypedArray, Float32Array | Float64Array>;

/** An array of rank 1 with elements of `Value`, in a typed array of `Data`, a plain array or a view. */
export type Vector<Value, Data = never> = Data | readonly Value[] | StridedView<Data | readonly Value[]>;
/** An array of rank 2 or more. */
export type Tensor<Value, Data = never> =
  StridedView<Data | readonly Value[]> | readonly (Vector<Value, Data> | Tensor<Value, Data>)[];
/** A scalar, or an array of any rank. */
export type AnyRank<Value, Data = never> = Value | Vector<Value, Data> | Tensor<Value, Data>;

export type Intrinsic = number | bigint | boolean | string | Complex;

/** An array that a call made, whose memory is not shared: for a `Float64Array`, `Float64Array<ArrayBuffer>`. */
export type Owned<T> = T extends TypedArray
  ? ReturnType<T['slice']>
  : T extends NDArray<infer D, infer Rank, infer Data>
    ? NDArray<D, Rank, Owned<Data>>
    : T;
