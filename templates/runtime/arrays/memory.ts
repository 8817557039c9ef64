/** Memory for new arrays. */
import { outOfRange } from '../errors.js';
import { poolsResults } from '../identity.js';
import type { Element, Storage, TypedArray } from '../values/elements.js';
import { isAddon } from './locations.js';
import { cutFrom, fitsSlab, noSlabs, powerOf, type Slab } from './slabs.js';

const ON_HEAP_BYTES = 64;

const resultSlabs = noSlabs();

/** V8 takes a short cut where it knows the class, which a `new` that has seen several does not. */
function newStorage(Storage: Storage, length: number): TypedArray {
  if (Storage === Float64Array) return new Float64Array(length);
  if (Storage === Float32Array) return new Float32Array(length);
  return Storage === Int32Array ? new Int32Array(length) : new Storage(length);
}

export function ownMemory({ Storage, lanes }: Element, size: number, site: string): TypedArray {
  try {
    return newStorage(Storage, size * lanes);
  } catch {
    return outOfRange(site, 'fit in memory', `${size} elements`);
  }
}

/** The slab of a result, where that is the last which was cut from it and Fortran can be told its address. */
export function slabOfNew(data: TypedArray, bytes: number): Slab | undefined {
  const slab = poolsResults && isAddon ? resultSlabs[powerOf(bytes) & 31] : undefined;
  return slab?.latest === data ? slab : undefined;
}

export function resultMemory(element: Element, size: number, site: string): TypedArray {
  const bytes = size * element.bytes;
  if (bytes <= ON_HEAP_BYTES) return newStorage(element.Storage, size * element.lanes);
  return poolsResults && fitsSlab(bytes) ? cutFrom(resultSlabs, element, size) : ownMemory(element, size, site);
}
