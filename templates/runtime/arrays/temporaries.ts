/** Memory for the copies that arguments need. */
import type { Element, Storage, TypedArray } from '../values/elements.js';
import { type Location, locate, USES_BEFORE_LOCATING } from './locations.js';
import { ownMemory } from './memory.js';
import { cutFrom, fitsSlab, noSlabs } from './slabs.js';

const LARGE_BYTES = 1 << 18;
const KEPT_TEMPORARIES = 8;

/** Apart from those of results, whose buffers the program can reach. */
const copySlabs = noSlabs();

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
