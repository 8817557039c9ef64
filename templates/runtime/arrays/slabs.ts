/** V8 takes microseconds over a buffer of more than 64 bytes, so arrays that may share one are cut from a slab. */
import { host } from '../host.js';
import type { Element, Storage, TypedArray } from '../values/elements.js';
import { type Location, locateFixed } from './locations.js';

const SLAB_BYTES = 1 << 16;

/** V8 takes a short cut where it knows the class. */
function viewOfStorage(Storage: Storage, buffer: ArrayBuffer, start: number, length: number): TypedArray {
  if (Storage === Float64Array) return new Float64Array(buffer, start, length);
  if (Storage === Float32Array) return new Float32Array(buffer, start, length);
  return Storage === Int32Array ? new Int32Array(buffer, start, length) : new Storage(buffer, start, length);
}

/** A buffer that arrays are cut from, from its end. No part is handed out twice. */
export class Slab {
  readonly buffer: ArrayBuffer;
  readonly location: Location;
  /** The array that was cut last, which starts at `left`. */
  latest: TypedArray | undefined = undefined;

  constructor(public left: number) {
    this.buffer = new ArrayBuffer(left);
    host.forbidTransfer(this.buffer);
    this.location = locateFixed(new Uint8Array(this.buffer, 0, 1));
  }

  /** A stream that reads into a result takes its buffer away, whatever that is marked as. */
  hasRoom(bytes: number): boolean {
    return this.left >= bytes && this.location.isAttached;
  }

  cut({ Storage, bytes, lanes }: Element, size: number): TypedArray {
    this.left -= roomFor(size * bytes);
    this.latest = viewOfStorage(Storage, this.buffer, this.left, size * lanes);
    return this.latest;
  }
}

const roomFor = (bytes: number): number => (bytes + 15) & ~15;

/** One for each power of two of an array's bytes, so that an array that is kept holds a slab in proportion. */
export type Slabs = (Slab | undefined)[];

export const noSlabs = (): Slabs => new Array(32).fill(undefined);

export const powerOf = (bytes: number): number => 32 - Math.clz32((bytes - 1) | 15);

function newSlab(slabs: Slabs, power: number): Slab {
  slabs[power] = new Slab(Math.min(32 << Math.max(power, 8), SLAB_BYTES));
  return slabs[power];
}

/** For an array that `fitsSlab`. */
export function cutFrom(slabs: Slabs, element: Element, size: number): TypedArray {
  const bytes = size * element.bytes;
  const slab = slabs[powerOf(bytes)];
  return (slab?.hasRoom(roomFor(bytes)) ? slab : newSlab(slabs, powerOf(bytes))).cut(element, size);
}

export const fitsSlab = (bytes: number): boolean => bytes > 0 && bytes <= SLAB_BYTES / 4;
