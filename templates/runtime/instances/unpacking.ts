/** Makes values of what a message holds, and tells which of its arrays have changed since. */
import { sizeOf } from '../arrays/layout.js';
import { NDArray } from '../arrays/ndarray.js';
import { isView } from '../arrays/sources.js';
import { bytesOf } from '../values/bytes.js';
import { type DType, elementOf, type TypedArray } from '../values/elements.js';
import { copyOfBytes, recycleCopy } from './copies.js';
import type { Packer } from './packing.js';
import type { Change, Packed } from './protocol.js';

/** How one side takes what the other's `Refer` gave. */
export type Resolve = (tag: string, parts: unknown[]) => unknown;

type Elements = TypedArray | unknown[];

function copyOfElements(array: Elements): Elements {
  if (Array.isArray(array)) return array.slice();
  const Storage = array.constructor as Float64ArrayConstructor;
  return new Storage(copyOfBytes(bytesOf(array)).buffer as ArrayBuffer);
}

function isUnchanged(now: Elements, before: Elements): boolean {
  if (Array.isArray(now)) return now.length === before.length && now.every((each, i) => Object.is(each, before[i]));
  if (now.length === 0) return true;
  // By bits, so that a NaN is itself.
  const Words = now.byteLength % 4 === 0 ? Int32Array : Uint8Array;
  const [a, b] = [now, before as TypedArray].map(({ buffer }) => new Words(buffer as ArrayBuffer));
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export class Unpacker {
  readonly objects: object[] = [];
  #originals: [place: number, before: Elements][] = [];
  /** The data of views that reach only some of it. The rest may be another call's to write. */
  #partlyViewed: Set<unknown> | undefined;

  constructor(
    private readonly resolve: Resolve,
    private readonly buffers: Uint8Array[],
    /** The objects of the request that this message answers. */
    private readonly asked: object[] = [],
  ) {}

  unpack(packed: Packed): unknown {
    if (!Array.isArray(packed)) return packed;
    const [tag, first] = packed;
    switch (tag) {
      case 'number':
        return Number(first);
      case 'bigint':
        return BigInt(first as string);
      case 'undefined':
        return undefined;
      case 'symbol':
        return Symbol(first as string);
      case 'yours':
        return this.asked[first as number];
      case 'again':
        return this.objects[first as number];
      case 'list':
      case 'typed':
      case 'ndarray':
      case 'record': {
        const place = this.objects.push({}) - 1;
        this.objects[place] = tag === 'list' || tag === 'typed' ? this.#elements(packed) : this.#record(packed);
        return this.objects[place];
      }
      default:
        return this.resolve(tag, packed.slice(1));
    }
  }

  /** Notes what the arrays hold, before a call gets them. */
  watchArrays(): void {
    this.#originals = this.objects.flatMap((each, place): [number, Elements][] =>
      Array.isArray(each) || ArrayBuffer.isView(each) ? [[place, copyOfElements(each as Elements)]] : [],
    );
  }

  changes(packer: Packer): Change[] {
    return this.#originals.flatMap(([place, before]): Change[] => {
      const now = this.objects[place] as Elements;
      const isSame = isUnchanged(now, before);
      if (!Array.isArray(before) && (isSame || !this.#partlyViewed?.has(now))) recycleCopy(before);
      if (isSame) return [];
      const elements = packer.packElements(now);
      return [this.#partlyViewed?.has(now) ? [place, elements, packer.packElements(before)] : [place, elements]];
    });
  }

  /** Writes the other side's changes into the arrays that it was sent. */
  applyChanges(changes: Change[]): void {
    for (const [place, packedNow, packedBefore] of changes) {
      const [array, now] = [this.asked[place] as unknown[], this.#elements(packedNow)];
      const before = packedBefore && this.#elements(packedBefore);
      if (!before && ArrayBuffer.isView(array)) (array as unknown as Float64Array).set(now as Float64Array);
      else for (let i = 0; i < now.length; i++) if (!before || !Object.is(now[i], before[i])) array[i] = now[i];
    }
  }

  #elements(packed: Packed): Elements {
    const [tag, first, second] = packed as unknown[];
    if (tag === 'typed') {
      const { Storage } = elementOf(first as DType, 'dtype');
      const { buffer, length } = this.buffers[second as number];
      return new Storage(buffer as ArrayBuffer, 0, length / Storage.BYTES_PER_ELEMENT);
    }
    const list = (first as Packed[]).map((each) => this.unpack(each));
    return (second ? Object.freeze(list) : list) as unknown[];
  }

  #record(packed: Packed): object {
    const [tag, fields] = packed as [string, [string, Packed][]];
    const record = Object.fromEntries(fields.map(([key, each]) => [key, this.unpack(each)]));
    if (isView(record) && Array.isArray(record.shape) && sizeOf(record.shape) !== (record.data as Elements)?.length) {
      this.#partlyViewed ??= new Set();
      this.#partlyViewed.add(record.data);
    }
    if (tag === 'record') return record;
    const { data, shape, stride, offset, dtype } = record as unknown as NDArray;
    return new NDArray(data, shape, stride, offset, dtype);
  }
}
