/** Memory for results and copies. V8 takes microseconds over a buffer of more than 64 bytes, so some are shared. */
import { outOfRange } from '../errors.js';
import { host } from '../host.js';
import { poolsResults } from '../identity.js';
import type { Element, Storage, TypedArray } from '../values/elements.js';
import { type Location, locate, USES_BEFORE_LOCATING } from './locations.js';

const ON_HEAP_BYTES = 64;
const SLAB_BYTES = 1 << 16;
const LARGE_BYTES = 1 << 18;
const SPARES = 8;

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
  readonly location: Location | undefined;
  private readonly first: Uint8Array;

  constructor(public left: number) {
    this.buffer = new ArrayBuffer(left);
    host.forbidTransfer(this.buffer);
    this.first = new Uint8Array(this.buffer, 0, 1);
    this.location = locate(this.first);
  }

  /** A stream that reads into a result takes its buffer away, whatever that is marked as. */
  hasRoom(bytes: number): boolean {
    return this.left >= bytes && this.first[0] !== undefined;
  }

  cut(element: Element, size: number): TypedArray {
    this.left -= roomFor(size * element.bytes);
    return viewOfStorage(element.Storage, this.buffer, this.left, size * element.lanes);
  }

  cutBytes(bytes: number): Uint8Array {
    this.left -= roomFor(bytes);
    return new Uint8Array(this.buffer, this.left, bytes);
  }
}

const roomFor = (bytes: number): number => (bytes + 15) & ~15;

/** One for each power of two of an array's bytes, so that an array that is kept holds a slab in proportion. */
type Slabs = (Slab | undefined)[];

const resultSlabs: Slabs = new Array(32).fill(undefined);
/** Apart from those, whose buffers the program can reach. */
const copySlabs: Slabs = new Array(32).fill(undefined);

/** One with room for an array that `fitsSlab`. */
export function slabFor(wanted: number, slabs: Slabs = copySlabs): Slab {
  const bytes = roomFor(wanted);
  const power = 32 - Math.clz32(Math.max(bytes - 1, 0));
  const slab = slabs[power];
  if (slab?.hasRoom(bytes)) return slab;
  slabs[power] = new Slab(Math.min(32 << Math.max(power, 8), SLAB_BYTES));
  return slabs[power];
}

export const fitsSlab = (bytes: number): boolean => bytes <= SLAB_BYTES / 4;

/** The result that was last cut from a slab, and where it lies. Its call is about to ask. */
export const latestCut: { data: TypedArray | undefined; location: Location | undefined; start: number } = {
  data: undefined,
  location: undefined,
  start: 0,
};

export const isLatestCut = (data: TypedArray): boolean => poolsResults && data === latestCut.data;

function pooledMemory(element: Element, size: number): TypedArray {
  const slab = slabFor(size * element.bytes, resultSlabs);
  const data = slab.cut(element, size);
  latestCut.data = data;
  if (latestCut.location !== slab.location) latestCut.location = slab.location;
  latestCut.start = slab.left;
  return data;
}

export function resultMemory(element: Element, size: number, site: string): TypedArray {
  const bytes = size * element.bytes;
  if (bytes <= ON_HEAP_BYTES) return newStorage(element.Storage, size * element.lanes);
  return poolsResults && fitsSlab(bytes) ? pooledMemory(element, size) : ownMemory(element, size, site);
}

/** The memory of a copy that nothing uses after its call, and that a later copy may therefore have. */
export class Temporary {
  uses = 0;
  /** Known once it has served often. */
  location: Location | undefined = undefined;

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
    if (spare.uses < USES_BEFORE_LOCATING && ++spare.uses === USES_BEFORE_LOCATING) spare.location = locate(spare.data);
    return spare;
  }
  return new Temporary(element.Storage, length, unusedMemory(element, size, site, blank));
}

function unusedMemory(element: Element, size: number, site: string, blank: boolean): TypedArray {
  const bytes = size * element.bytes;
  if (fitsSlab(bytes)) return slabFor(bytes).cut(element, size);
  const buffer = blank || bytes < LARGE_BYTES ? undefined : largeSpare?.deref();
  if (buffer === undefined || buffer.byteLength < bytes) return ownMemory(element, size, site);
  largeSpare = undefined;
  return new element.Storage(buffer, 0, size * element.lanes);
}

export function recycle(temporary: Temporary, { width }: Element): void {
  if (temporary.length * width >= LARGE_BYTES) largeSpare = new WeakRef(temporary.data.buffer);
  else if (temporary.length > 0 && spares.push(temporary) > SPARES) spares.shift();
}
