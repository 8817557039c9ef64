/** Memory for results and copies. V8 takes microseconds over a buffer of more than 64 bytes, so some are shared. */
import { outOfRange } from '../errors.js';
import { host } from '../host.js';
import { poolsResults } from '../identity.js';
import type { Element, TypedArray } from '../values/elements.js';

const ON_HEAP_BYTES = 64;
const SLAB_BYTES = 1 << 16;
const LARGE_BYTES = 1 << 18;

export function ownMemory({ Storage, lanes }: Element, size: number, site: string): TypedArray {
  try {
    return new Storage(size * lanes);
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
  if (size * element.bytes <= ON_HEAP_BYTES) return new element.Storage(size * element.lanes);
  return poolsResults ? slabMemory(element, size, site) : ownMemory(element, size, site);
}

/** The last large copy, kept until the collector wants it, since fresh pages cost more than the copying. */
let spare: WeakRef<ArrayBufferLike> | undefined;

/** For a copy that nothing uses after the call. Unless it is `blank`, it may hold what an earlier one did. */
export function temporaryMemory(element: Element, size: number, site: string, blank: boolean): TypedArray {
  const bytes = size * element.bytes;
  const buffer = blank || bytes < LARGE_BYTES ? undefined : spare?.deref();
  if (buffer === undefined || buffer.byteLength < bytes) return slabMemory(element, size, site);
  spare = undefined;
  return new element.Storage(buffer, 0, size * element.lanes);
}

export function recycle(temporary: TypedArray, bytes: number): void {
  if (bytes >= LARGE_BYTES) spare = new WeakRef(temporary.buffer);
}
