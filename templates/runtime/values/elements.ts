/** How one value of each intrinsic type lies in memory. */
import { wrongType } from '../errors.js';
import { bigInteger, int32 as checkInt32, complex, integer, logical, real } from './scalars.js';

export type TypedArray =
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

export type DType =
  | 'int8'
  | 'int16'
  | 'int32'
  | 'int64'
  | 'uint8'
  | 'uint16'
  | 'uint32'
  | 'uint64'
  | 'float32'
  | 'float64'
  | 'complex64'
  | 'complex128'
  | 'bool';

export interface Storage {
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): TypedArray;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

export type Family = 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'pointer';

/** Every element has the same fields, which keeps the code that handles them fast. */
export class Element {
  readonly bytes: number;
  /** The bytes of one entry of `Storage`. */
  readonly width: number;
  /** The class of the typed arrays that hold these as Fortran does; empty where none does. */
  readonly storageName: string;
  /** Whether it is an integer or a real that is one entry of such an array. */
  readonly isNumber: boolean;

  constructor(
    readonly family: Family,
    readonly kind: number,
    readonly Storage: Storage,
    /** How many entries of `Storage` one value takes. */
    readonly lanes: number,
    /** The type of the arrays that JavaScript gets; plain arrays where there is none. */
    readonly dtype: DType | undefined,
    /** Whether an array of `dtype` is laid out as Fortran's is. */
    readonly direct: boolean,
    readonly read: (data: TypedArray, index: number) => unknown,
    readonly write: (data: TypedArray, index: number, value: unknown, site: string) => void,
  ) {
    this.bytes = Storage.BYTES_PER_ELEMENT * lanes;
    this.width = Storage.BYTES_PER_ELEMENT;
    this.storageName = direct ? Storage.name : '';
    this.isNumber = direct && (family === 'integer' || family === 'real');
  }
}

function plain(
  family: Family,
  Storage: Storage,
  dtype: DType,
  check: (value: unknown, site: string) => number | bigint,
): Element {
  return new Element(
    family,
    Storage.BYTES_PER_ELEMENT,
    Storage,
    1,
    dtype,
    true,
    (data, index) => data[index],
    (data, index, value, site) => {
      data[index] = check(value, site);
    },
  );
}

const within = (least: number, most: number) => (value: unknown, site: string) => integer(value, site, least, most);
const bigWithin = (least: bigint, most: bigint) => (value: unknown, site: string) =>
  bigInteger(value, site, least, most);

function interleaved(Storage: Storage, dtype: DType): Element {
  return new Element(
    'complex',
    Storage.BYTES_PER_ELEMENT,
    Storage,
    2,
    dtype,
    true,
    (data, index) => ({ re: data[2 * index], im: data[2 * index + 1] }),
    (data, index, value, site) => {
      const { re, im } = complex(value, site);
      data[2 * index] = re;
      data[2 * index + 1] = im;
    },
  );
}

function truth(Storage: Storage, lanes: number): Element {
  const kind = Storage.BYTES_PER_ELEMENT * lanes;
  return new Element(
    'logical',
    kind,
    Storage,
    lanes,
    'bool',
    kind === 1,
    (data, index) => data[index * lanes] !== 0,
    (data, index, value, site) => {
      data[index * lanes] = logical(value, site) ? 1 : 0;
    },
  );
}

export const elements = {
  int8: plain('integer', Int8Array, 'int8', within(-128, 127)),
  int16: plain('integer', Int16Array, 'int16', within(-32768, 32767)),
  int32: plain('integer', Int32Array, 'int32', checkInt32),
  int64: plain('integer', BigInt64Array, 'int64', bigWithin(-(2n ** 63n), 2n ** 63n - 1n)),
  uint8: plain('integer', Uint8Array, 'uint8', within(0, 255)),
  uint16: plain('integer', Uint16Array, 'uint16', within(0, 65535)),
  uint32: plain('integer', Uint32Array, 'uint32', within(0, 2 ** 32 - 1)),
  uint64: plain('integer', BigUint64Array, 'uint64', bigWithin(0n, 2n ** 64n - 1n)),
  float32: plain('real', Float32Array, 'float32', real),
  float64: plain('real', Float64Array, 'float64', real),
  complex64: interleaved(Float32Array, 'complex64'),
  complex128: interleaved(Float64Array, 'complex128'),
  bool: truth(Uint8Array, 1),
  logical2: truth(Int16Array, 1),
  logical4: truth(Int32Array, 1),
  logical8: truth(Int32Array, 2),
  logical16: truth(Int32Array, 4),
};

export function elementOf(dtype: unknown, site: string): Element {
  const element = typeof dtype === 'string' && Object.hasOwn(elements, dtype) ? elements[dtype as DType] : undefined;
  return element && element.dtype === dtype
    ? element
    : wrongType(site, "a type such as 'float64' or 'complex128'", dtype);
}

function getterOfStorage(key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), key)?.get;
}

/** The class of a typed array, which nothing can fake; nothing for any other value. */
export const storageName = getterOfStorage(Symbol.toStringTag) as (this: unknown) => string;
export const storageLength = getterOfStorage('length') as (this: unknown) => number;
export const storageBuffer = getterOfStorage('buffer') as (this: unknown) => ArrayBufferLike;

/** The length of a plain array, or the true length of a typed one, whatever getter it has been given. */
export function trueLength(data: TypedArray | unknown[]): number {
  return Array.isArray(data) ? data.length : storageLength.call(data);
}

const byStorageName = new Map(
  Object.values(elements)
    .filter(({ family }) => family === 'integer' || family === 'real')
    .map((element) => [element.Storage.name, element]),
).set('Uint8ClampedArray', elements.uint8);

/** The element of a typed array, of whatever realm; nothing for any other value. */
export function elementOfStorage(value: unknown): Element | undefined {
  const name = storageName.call(value);
  if (name === undefined) return undefined;
  return name === 'Float64Array' ? elements.float64 : byStorageName.get(name);
}

const [LITTLE, BIG] = [0, 1];

export const int128: Element = new Element(
  'integer',
  16,
  BigUint64Array,
  2,
  undefined,
  false,
  (data, index) =>
    BigInt.asIntN(128, ((data[2 * index + BIG] as bigint) << 64n) | (data[2 * index + LITTLE] as bigint)),
  (data, index, value, site) => {
    const whole = bigInteger(value, site, -(2n ** 127n), 2n ** 127n - 1n);
    data[2 * index + LITTLE] = whole;
    data[2 * index + BIG] = whole >> 64n;
  },
);
