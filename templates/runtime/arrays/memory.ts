/** Memory for results and copies. V8 takes microseconds over a buffer of more than 64 bytes, so some are shared. */
import { outOfRange } from '../errors.js';
import { host } from '../host.js';
import { poolsResults } from '../identity.js';
import type { Element, Storage, TypedArray } from '../values/elements.js';

const ON_HEAP_BYTES = 64;
const SLAB_BYTES = 1 << 16;
const LARGE_BYTES = 1 << 18;
const SPARES = 8;
/** Finding the address of a small array moves it off V8's heap, which pays only if it is passed often. */
export const USES_BEFORE_LOCATING = 8;

/** V8 takes a short cut where it knows the class, which a `new` that has seen several does not. */
function newStorage(Storage: Storage, length: number): TypedArray {
  if (Storage === Float64Array) return new Float64Array(length);
  return Storage === Int32Array ? new Int32Array(length) : new Storage(length);
}

export function ownMemory({ Storage, lanes }: Element, size: number, site: string): TypedArray {
  try {
    return newStorage(Storage, size * lanes);
  } catch {
    return outOfRange(site, 'fit in memory', `${size} elements`);
  }
}

/** The slab that arrays are being cut from, for each power of two of their bytes. No part is handed out twice. */
const slabs: { buffer: ArrayBuffer; left: number }[] = [];

function newSlab(power: number): { buffer: ArrayBuffer; left: number } {
  const left = Math.min(16 << Math.max(power, 9), SLAB_BYTES);
  slabs[power] = { buffer: new ArrayBuffer(left), left };
  host.forbidTransfer(slabs[power].buffer);
  return slabs[power];
}

function slabMemory(element: Element, size: number, site: string): TypedArray {
  if (size * element.bytes > SLAB_BYTES / 4) return ownMemory(element, size, site);
  const bytes = (size * element.bytes + 15) & ~15;
  const power = 32 - Math.clz32(bytes);
  let slab = slabs[power];
  if (slab === undefined || slab.left < bytes) slab = newSlab(power);
  slab.left -= bytes;
  return new element.Storage(slab.buffer, slab.left, size * element.lanes);
}

export function resultMemory(element: Element, size: number, site: string): TypedArray {
  if (size * element.bytes <= ON_HEAP_BYTES) return newStorage(element.Storage, size * element.lanes);
  return poolsResults ? slabMemory(element, size, site) : ownMemory(element, size, site);
}

/** The memory of a copy that nothing uses after its call, and that a later copy may therefore have. */
export class Temporary {
  uses = 0;
  /** Known once it has served often. */
  address = 0;

  constructor(
    readonly Storage: Storage,
    readonly length: number,
    readonly data: TypedArray,
  ) {}
}

/** Those that calls have done with, the latest last. */
const spares: Temporary[] = [];
/** The last large one, kept until the collector wants it, since fresh pages cost more than the copying. */
let largeSpare: WeakRef<ArrayBufferLike> | undefined;

/** Unless it is `blank`, it may hold what an earlier copy did. */
export function temporaryMemory(element: Element, size: number, site: string, blank: boolean): Temporary {
  const length = size * element.lanes;
  for (let i = blank ? -1 : spares.length - 1; i >= 0; i--) {
    const spare = spares[i];
    if (spare.length !== length || spare.Storage !== element.Storage) continue;
    const last = spares.pop() as Temporary;
    if (last !== spare) spares[i] = last;
    if (spare.uses < USES_BEFORE_LOCATING && ++spare.uses === USES_BEFORE_LOCATING) spare.address = locate(spare.data);
    return spare;
  }
  return new Temporary(element.Storage, length, unusedMemory(element, size, site, blank));
}

function unusedMemory(element: Element, size: number, site: string, blank: boolean): TypedArray {
  const bytes = size * element.bytes;
  const buffer = blank || bytes < LARGE_BYTES ? undefined : largeSpare?.deref();
  if (buffer === undefined || buffer.byteLength < bytes) return slabMemory(element, size, site);
  largeSpare = undefined;
  return new element.Storage(buffer, 0, size * element.lanes);
}

export function recycle(temporary: Temporary, { width }: Element): void {
  if (temporary.length * width >= LARGE_BYTES) largeSpare = new WeakRef(temporary.data.buffer);
  else if (temporary.length > 0 && spares.push(temporary) > SPARES) spares.shift();
}

/** The address of an array, where it stays until the array is detached; else 0. */
export function locate(data: TypedArray): number {
  return host.backend !== 'native' || (data.buffer as { resizable?: boolean }).resizable ? 0 : host.addressOf(data);
}
