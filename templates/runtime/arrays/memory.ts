/** Memory for results and copies. V8 takes microseconds over a buffer of more than 64 bytes, so some are shared. */
import { outOfRange } from '../errors.js';
import { host } from '../host.js';
import { poolsResults } from '../identity.js';
import type { Element, Storage, TypedArray } from '../values/elements.js';
import { isAddon, type Location, locate, locateFixed, USES_BEFORE_LOCATING } from './locations.js';

const ON_HEAP_BYTES = 64;
const SLAB_BYTES = 1 << 16;
const LARGE_BYTES = 1 << 18;
const KEPT_TEMPORARIES = 8;

/** V8 takes a short cut where it knows the class, which a `new` that has seen several does not. */
function newStorage(Storage: Storage, length: number): TypedArray {
  if (Storage === Float64Array) return new Float64Array(length);
  if (Storage === Float32Array) return new Float32Array(length);
  return Storage === Int32Array ? new Int32Array(length) : new Storage(length);
}

function viewOfStorage(Storage: Storage, buffer: ArrayBuffer, start: number, length: number): TypedArray {
  if (Storage === Float64Array) return new Float64Array(buffer, start, length);
  if (Storage === Float32Array) return new Float32Array(buffer, start, length);
  return Storage === Int32Array ? new Int32Array(buffer, start, length) : new Storage(buffer, start, length);
}

export function ownMemory({ Storage, lanes }: Element, size: number, site: string): TypedArray {
  try {
    return newStorage(Storage, size * lanes);
  } catch {
    return outOfRange(site, 'fit in memory', `${size} elements`);
  }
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
type Slabs = (Slab | undefined)[];

const resultSlabs: Slabs = new Array(32).fill(undefined);
/** Apart from those, whose buffers the program can reach. */
const copySlabs: Slabs = new Array(32).fill(undefined);

const powerOf = (bytes: number): number => 32 - Math.clz32((bytes - 1) | 15);

function newSlab(slabs: Slabs, power: number): Slab {
  slabs[power] = new Slab(Math.min(32 << Math.max(power, 8), SLAB_BYTES));
  return slabs[power];
}

/** For an array that `fitsSlab`. */
function cutFrom(slabs: Slabs, element: Element, size: number): TypedArray {
  const bytes = size * element.bytes;
  const slab = slabs[powerOf(bytes)];
  return (slab?.hasRoom(roomFor(bytes)) ? slab : newSlab(slabs, powerOf(bytes))).cut(element, size);
}

const fitsSlab = (bytes: number): boolean => bytes > 0 && bytes <= SLAB_BYTES / 4;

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

/** The memory of a copy that nothing uses after its call, and that a later copy may therefore have. */
export class Temporary {
  isLent = true;
  uses = 0;
  /** Known once it has served often. */
  location: Location | undefined = undefined;

  constructor(
    readonly Storage: Storage,
    readonly length: number,
    readonly data: TypedArray,
  ) {}
}

/** The latest that were made. One whose call failed stays lent until another takes its place. */
const temporaries: Temporary[] = [];
let made = 0;
/** The last large one, kept until the collector wants it, since fresh pages cost more than the copying. */
let largeSpare: WeakRef<ArrayBufferLike> | undefined;

function newTemporary(element: Element, size: number, site: string, blank: boolean): Temporary {
  const temporary = new Temporary(element.Storage, size * element.lanes, unusedMemory(element, size, site, blank));
  if (size * element.bytes < LARGE_BYTES) temporaries[made++ % KEPT_TEMPORARIES] = temporary;
  return temporary;
}

function countUse(temporary: Temporary): void {
  if (++temporary.uses === USES_BEFORE_LOCATING) temporary.location = locate(temporary.data);
}

/** Unless it is `blank`, it may hold what an earlier copy did. */
export function temporaryMemory(element: Element, size: number, site: string, blank: boolean): Temporary {
  const length = size * element.lanes;
  for (let i = 0; !blank && i < temporaries.length; i++) {
    const spare = temporaries[i];
    if (spare.length !== length || spare.isLent || spare.Storage !== element.Storage) continue;
    spare.isLent = true;
    if (spare.uses < USES_BEFORE_LOCATING) countUse(spare);
    return spare;
  }
  return newTemporary(element, size, site, blank);
}

function unusedMemory(element: Element, size: number, site: string, blank: boolean): TypedArray {
  const bytes = size * element.bytes;
  if (fitsSlab(bytes)) return cutFrom(copySlabs, element, size);
  const buffer = blank || bytes < LARGE_BYTES ? undefined : largeSpare?.deref();
  if (buffer === undefined || buffer.byteLength < bytes) return ownMemory(element, size, site);
  largeSpare = undefined;
  return new element.Storage(buffer, 0, size * element.lanes);
}

export function recycle(temporary: Temporary, { width }: Element): void {
  temporary.isLent = false;
  if (temporary.length * width >= LARGE_BYTES) largeSpare = new WeakRef(temporary.data.buffer);
}

/** `recycle` for one of which only the data is at hand. */
export function recycleData(data: TypedArray): void {
  for (let i = 0; i < temporaries.length; i++) if (temporaries[i].data === data) temporaries[i].isLent = false;
}
