/** Turns values into what a message holds. unpacking.ts is the way back. */

import { NDArray } from '../arrays/ndarray.js';
import { isView } from '../arrays/sources.js';
import { bytesOf } from '../values/bytes.js';
import { elementOfStorage, type TypedArray } from '../values/elements.js';
import { copyOfBytes } from './copies.js';
import type { Packed } from './protocol.js';

/** How one side sends what it cannot copy. Gives nothing for what it can. */
export type Refer = (value: object) => Packed | undefined;

const VIEW_KEYS = ['data', 'shape', 'stride', 'strides', 'offset', 'dtype'];

/** A view or a complex number may be of a class that has its parts as accessors. */
function fieldsOf(value: object): [string, unknown][] {
  const keys = isView(value) ? VIEW_KEYS : [...new Set([...Object.keys(value), 're', 'im'])];
  return keys.flatMap((key) => (key in value ? [[key, Reflect.get(value, key)]] : []));
}

export class Packer {
  readonly buffers: Uint8Array[] = [];
  /** The arrays and objects so far, in the order in which the other side will make them. */
  readonly objects: object[] = [];
  #places: Map<object, number> | undefined;

  constructor(
    private readonly refer: Refer,
    /** Whether the arrays may change before the message is sent. */
    private readonly takesCopies: boolean,
    /** The objects of the request that this answers, which go back as the sender's own. */
    private readonly answered: object[] = [],
  ) {}

  pack(value: unknown): Packed {
    switch (typeof value) {
      case 'number':
        if (Object.is(value, -0)) return ['number', '-0'];
        return Number.isFinite(value) ? value : ['number', String(value)];
      case 'string':
      case 'boolean':
        return value;
      case 'bigint':
        return ['bigint', String(value)];
      case 'undefined':
        return ['undefined'];
      case 'symbol':
        return ['symbol', value.description];
      default:
        return value === null ? null : this.#object(value as object);
    }
  }

  /** Sends an array's elements, even where the other side knows the array. */
  packElements(array: TypedArray | unknown[]): Packed {
    if (Array.isArray(array)) return ['list', Array.from(array, (each) => this.pack(each)), Object.isFrozen(array)];
    const bytes = bytesOf(array);
    this.buffers.push(this.takesCopies ? copyOfBytes(bytes) : bytes);
    return ['typed', elementOfStorage(array)?.dtype, this.buffers.length - 1];
  }

  #object(value: object): Packed {
    this.#places ??= new Map(this.answered.map((each, place) => [each, ~place]));
    const place = this.#places.get(value);
    if (place !== undefined) return place < 0 ? ['yours', ~place] : ['again', place];
    const reference = this.refer(value);
    if (reference !== undefined) return reference;
    this.#places.set(value, this.objects.push(value) - 1);
    if (Array.isArray(value) || elementOfStorage(value)) return this.packElements(value as unknown[]);
    const fields = fieldsOf(value).map(([key, each]) => [key, this.pack(each)]);
    return [value instanceof NDArray ? 'ndarray' : 'record', fields];
  }
}
