import { outOfRange, wrongType } from '../errors.js';
import {
  type DType,
  Element,
  elementOf,
  elementOfStorage,
  storageLength,
  type TypedArray,
} from '../values/elements.js';
import type { Complex } from '../values/scalars.js';
import { columnMajor, nest, sizeOf } from './layout.js';
import { checkView, depthOf, NestedSource, type View, wholeNumbers } from './sources.js';

interface Storages {
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
  complex64: Float32Array;
  complex128: Float64Array;
  bool: Uint8Array;
}

export type DataOf<D extends DType> = Storages[D];
export type ValueOf<D extends DType> = D extends 'bool'
  ? boolean
  : D extends 'complex64' | 'complex128'
    ? Complex
    : D extends 'int64' | 'uint64'
      ? bigint
      : number;
type Assignable<D extends DType> = D extends 'bool' ? boolean : ValueOf<D> | number;
type DTypeOf<Data> = {
  [D in Exclude<DType, 'bool' | 'complex64' | 'complex128'>]: Data extends Storages[D] ? D : never;
}[Exclude<DType, 'bool' | 'complex64' | 'complex128'>];

/** Arrays of `T` nested `Rank` deep. */
export type Nested<T, Rank extends number = number, Seen extends 0[] = []> = number extends Rank
  ? AnyNested<T>[]
  : Seen['length'] extends Rank
    ? T
    : Nested<T, Rank, [...Seen, 0]>[];
type AnyNested<T> = T | AnyNested<T>[];
type Rows<T> = ArrayLike<T | Rows<T>>;

/** An array of any rank. `get(i, j)` is Fortran's `a(i+1, j+1)`, whatever the layout in memory. */
export interface NDArray<D extends DType = 'float64', Rank extends number = number, Data = DataOf<D>> {
  /** Complex values are interleaved. */
  readonly data: Data;
  readonly shape: readonly number[];
  /** In elements, as is `offset`. */
  readonly stride: readonly number[];
  readonly offset: number;
  readonly dtype: D;
  get(...indices: number[]): ValueOf<D>;
  set(...indicesAndValue: [...number[], Assignable<D>]): void;
  toArray(): Nested<ValueOf<D>, Rank>;
  /** The same data with the axes reversed. */
  transpose(): NDArray<D, Rank, Data>;
}

export interface NDArrayConstructor {
  /** Column-major unless `stride` says otherwise. */
  new <Data extends TypedArray>(
    data: Data,
    shape: readonly number[],
    stride?: readonly number[],
    offset?: number,
  ): NDArray<DTypeOf<Data>>;
  /** `dtype` is needed for complex and logical data. */
  new <D extends DType>(
    data: DataOf<D>,
    shape: readonly number[],
    stride: readonly number[] | undefined,
    offset: number | undefined,
    dtype: D,
  ): NDArray<D>;
  readonly prototype: NDArray<DType>;
  from(nested: Rows<number>): NDArray;
  from<D extends DType>(nested: Rows<Assignable<NoInfer<D>>>, dtype: D): NDArray<D>;
  zeros(shape: readonly number[]): NDArray;
  zeros<D extends DType>(shape: readonly number[], dtype: D): NDArray<D>;
}

const readOnly = new WeakSet<object>();
const memos = new WeakMap<object, object>();

/** What the runtime noted of a view, when that was last passed. */
export function memoOf(value: unknown): object | undefined {
  return value instanceof implementation ? ownMemoOf(value) : memos.get(value as object);
}

/** The same for an `NDArray`. */
export let ownMemoOf: (array: object) => object | undefined;
export let remember: (view: object, memo: object) => void;

function elementFor(data: TypedArray, dtype: DType | undefined): Element {
  const stored = elementOfStorage(data) ?? wrongType('NDArray: data', 'a typed array', data);
  const element = dtype === undefined ? stored : elementOf(dtype, 'NDArray: dtype');
  return element.Storage === stored.Storage
    ? element
    : wrongType('NDArray: data', `a ${element.Storage.name} for ${dtype}`, data);
}

interface Layout {
  element: Element;
  shape: readonly number[];
  stride: readonly number[];
}

/** The layout that a program asks for, once that is known to lie inside its data. */
function checkedLayout(
  data: TypedArray,
  extents: readonly number[],
  steps: readonly number[] | undefined,
  offset: number,
  dtype: DType | undefined,
): Layout {
  const element = elementFor(data, dtype);
  const shape = wholeNumbers(extents, 'NDArray: shape', 0);
  const stride = steps ? wholeNumbers(steps, 'NDArray: stride', Number.MIN_SAFE_INTEGER) : columnMajor(shape);
  if (steps || offset !== 0 || sizeOf(shape) * element.lanes > storageLength.call(data))
    checkView({ data, element, shape, stride, offset } as View, 'NDArray: the array');
  return { element, shape, stride };
}

const implementation = class NDArray {
  declare readonly data: TypedArray;
  declare readonly shape: readonly number[];
  declare readonly stride: readonly number[];
  declare readonly offset: number;
  declare readonly dtype: DType;
  readonly #element: Element;
  #memo: object | undefined;

  static {
    ownMemoOf = (array) => {
      // This is quicker than asking with `in`, and only a proxy lacks the field.
      try {
        return (array as NDArray).#memo;
      } catch {
        return memos.get(array);
      }
    };
    remember = (view, memo) => {
      if (#memo in view) view.#memo = memo;
      else memos.set(view, memo);
    };
  }

  /** The runtime gives an `Element` for `dtype`, and a stride, and its arrays are taken as they are. */
  constructor(
    data: TypedArray,
    shape: readonly number[],
    stride?: readonly number[],
    offset = 0,
    dtype?: DType | Element,
  ) {
    const layout =
      dtype instanceof Element
        ? ({ element: dtype, shape, stride } as Layout)
        : checkedLayout(data, shape, stride, offset, dtype);
    this.data = data;
    this.shape = layout.shape;
    this.stride = layout.stride;
    this.offset = offset;
    this.dtype = layout.element.dtype as DType;
    this.#element = layout.element;
  }

  static zeros(shape: readonly number[], dtype: DType = 'float64'): NDArray {
    const element = elementOf(dtype, 'NDArray.zeros: dtype');
    const extents = wholeNumbers(shape, 'NDArray.zeros: shape', 0);
    return new NDArray(new element.Storage(sizeOf(extents) * element.lanes), extents, columnMajor(extents), 0, element);
  }

  static from(nested: unknown, dtype: DType = 'float64'): NDArray {
    const source = new NestedSource(nested, Math.max(depthOf(nested), 1), 'NDArray.from: the value');
    const made = NDArray.zeros(source.shape, dtype);
    source.each((value, index) => made.#element.write(made.data, index, value, 'NDArray.from: each element'));
    return made;
  }

  #position(indices: unknown[], count: number): number {
    const { shape, stride } = this;
    if (count !== shape.length) outOfRange('NDArray: an element', `have ${shape.length} indices`, String(count));
    let position = this.offset;
    for (let axis = 0; axis < count; axis++) {
      const index = indices[axis] as number;
      if (!Number.isInteger(index) || index < 0 || index >= shape[axis]) {
        outOfRange(`NDArray: index ${axis}`, `be a whole number from 0 to ${shape[axis] - 1}`, String(index));
      }
      position += index * stride[axis];
    }
    return this.#attached(position);
  }

  #attached(position: number): number {
    if (this.data.length === 0) throw new TypeError('NDArray: its memory was freed, moved or transferred');
    return position;
  }

  get(...indices: number[]): unknown {
    return this.#element.read(this.data, this.#position(indices, indices.length));
  }

  set(...indicesAndValue: unknown[]): void {
    if (readOnly.has(this.data)) throw new TypeError('NDArray: this array is a read-only copy');
    const count = indicesAndValue.length - 1;
    this.#element.write(
      this.data,
      this.#position(indicesAndValue, count),
      indicesAndValue[count],
      'NDArray: the value',
    );
  }

  toArray(): unknown {
    return nest(this.shape, this.stride, this.offset, (position) =>
      this.#element.read(this.data, this.#attached(position)),
    );
  }

  toJSON(): unknown {
    return this.toArray();
  }

  transpose(): NDArray {
    return new NDArray(this.data, this.shape.toReversed(), this.stride.toReversed(), this.offset, this.dtype);
  }

  /** Test frameworks call it with no `inspect`, and show what it gives themselves. */
  [Symbol.for('nodejs.util.inspect.custom')](
    _depth: number,
    options: object,
    inspect?: (value: unknown, options: object) => string,
  ): unknown {
    const title = `NDArray(${this.shape.join(' x ')}, ${this.dtype})`;
    if (this.data.length === 0 && !this.shape.includes(0)) return `${title} <detached>`;
    const corner = this.shape.map((extent) => (sizeOf(this.shape) > 1000 ? Math.min(extent, 6) : extent));
    const values = nest(corner, this.stride, this.offset, (position) => this.#element.read(this.data, position));
    const cut = sizeOf(corner) < sizeOf(this.shape) ? `, the first ${corner.join(' x ')}:` : '';
    if (typeof inspect !== 'function') return { [title + cut]: values };
    return `${title}${cut} ${inspect(values, { ...options, depth: null })}`;
  }
};

export const NDArray = implementation as unknown as NDArrayConstructor;

/** Makes a copy of Fortran's data refuse writes, which would otherwise vanish. A typed array cannot be frozen. */
export function frozen<T>(value: T): T {
  if (value instanceof implementation) readOnly.add(value.data);
  else if (Array.isArray(value)) Object.freeze(value).forEach(frozen);
  else if (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype)
    Object.freeze(value);
  return value;
}

function nested(
  element: Element,
  data: TypedArray,
  shape: readonly number[],
  stride: readonly number[] | undefined,
  offset: number,
): unknown {
  return nest(shape, stride ?? columnMajor(shape), offset, (position) => element.read(data, position));
}

function truths(data: TypedArray, offset: number, length: number, lanes: number): boolean[] {
  const values = new Array(length);
  for (let i = 0; i < length; i++) values[i] = data[(offset + i) * lanes] !== 0;
  return values;
}

function converted(data: TypedArray, from: Element, to: Element): TypedArray {
  const size = data.length / from.lanes;
  const values = new to.Storage(size * to.lanes);
  for (let i = 0; i < size; i++) to.write(values, i, from.read(data, i), 'an element');
  return values;
}

/** A packed array as JavaScript gets it: a scalar, a typed array, nested arrays, or an NDArray with this very shape. */
export function present(
  element: Element,
  data: TypedArray,
  shape: readonly number[],
  stride?: readonly number[],
  offset = 0,
): unknown {
  const { dtype, family } = element;
  const isVector = shape.length === 1 && family !== 'complex';
  if (isVector && family === 'logical' && stride === undefined) return truths(data, offset, shape[0], element.lanes);
  if (shape.length === 0 || !dtype || (isVector && family === 'logical'))
    return nested(element, data, shape, stride, offset);
  const shown = element.direct ? element : elementOf(dtype, 'dtype');
  const values = element.direct ? data : converted(data, element, shown);
  if (isVector && (!stride || stride[0] === 1)) return values;
  return new implementation(values, shape, stride ?? columnMajor(shape), offset, shown);
}

/** `present`, kept short for a matrix of numbers. */
export function presentShaped(element: Element, data: TypedArray, shape: number[], stride?: number[]): unknown {
  return element.direct && shape.length > 1
    ? new implementation(data, shape, stride ?? columnMajor(shape), 0, element)
    : present(element, data, shape, stride);
}

/** `present` for a packed vector that is not its own result. */
export function presentVector(element: Element, data: TypedArray, size: number): unknown {
  if (element.family === 'logical') return truths(data, 0, size, element.lanes);
  return element.direct ? new implementation(data, [size], [1], 0, element) : present(element, data, [size]);
}
