/** Passes typed arrays that have the right type and length already, and moves tiny ones through the frame itself. */
import { type Element, elements, storageName, type TypedArray } from './elements.js';
import { outOfRange } from './errors.js';
import { AXES, BYTES, DOUBLES, frame, INLINE, INLINE_BYTES, INLINED, ITEM, mailbox, RANK } from './frame.js';

const { float64 } = elements;
const { isView } = ArrayBuffer;

/** The length of a typed array of that class, and -1 for any other value. */
export function sizeIf(value: unknown, Storage: new (length: number) => object): number {
  if (!(value instanceof Storage && isView(value))) return -1;
  const { length } = value as TypedArray;
  return typeof length === 'number' ? length : -1;
}

export function newStorage<T>(Storage: new (length: number) => T, length: number, site: string): T {
  try {
    return new Storage(length);
  } catch {
    return outOfRange(site, 'fit in memory', `${length} elements`);
  }
}

export function putVector(slot: number, element: Element, data: TypedArray, size: number, mayInline: boolean): void {
  const bytes = size * element.bytes;
  frame[slot] = 0;
  frame[slot + BYTES] = bytes;
  if (mayInline && bytes <= INLINE_BYTES) putInline(element, slot, data, 0, size);
}

export function describeVector(slot: number, { bytes }: Element, size: number): void {
  frame[slot + ITEM] = bytes;
  frame[slot + RANK] = 1;
  frame[slot + AXES] = size;
  frame[slot + AXES + 1] = bytes;
}

/** Fills a new array that travelled in the frame. */
export function takeVector(slot: number, element: Element, data: TypedArray, size: number, mayInline: boolean): void {
  if (mayInline && size * element.bytes <= INLINE_BYTES) copyInline(element, slot, data);
}

// Doubles have code of their own, which other types cannot slow down. A long loop would take twice the time.

function pointToDoubles(slot: number, data: TypedArray, size: number): void {
  frame[slot] = storageName.call(data) === 'Float64Array' ? DOUBLES : 0;
  frame[slot + BYTES] = 8 * size;
}

export function putDoubles(slot: number, data: TypedArray, size: number, mayInline: boolean): void {
  if (!mayInline || size > 8) {
    pointToDoubles(slot, data, size);
    return;
  }
  const at = slot + INLINE;
  const doubles = data as Float64Array;
  frame[slot] = INLINED;
  if (size < 5) {
    for (let i = 0; i < size; i++) frame[at + i] = doubles[i];
    return;
  }
  // All are read first, since after each store V8 would look the array up again.
  const a = doubles[0];
  const b = doubles[1];
  const c = doubles[2];
  const d = doubles[3];
  const e = doubles[4];
  const f = size > 5 ? doubles[5] : 0;
  const g = size > 6 ? doubles[6] : 0;
  const h = size > 7 ? doubles[7] : 0;
  frame[at] = a;
  frame[at + 1] = b;
  frame[at + 2] = c;
  frame[at + 3] = d;
  frame[at + 4] = e;
  frame[at + 5] = f;
  frame[at + 6] = g;
  frame[at + 7] = h;
}

export function takeDoubles(slot: number, data: TypedArray, size: number, mayInline: boolean): void {
  if (!mayInline || size > 8) return;
  const at = slot + INLINE;
  if (size > 0) data[0] = frame[at];
  if (size > 1) data[1] = frame[at + 1];
  if (size > 2) data[2] = frame[at + 2];
  if (size > 3) data[3] = frame[at + 3];
  if (size > 4) data[4] = frame[at + 4];
  if (size > 5) data[5] = frame[at + 5];
  if (size > 6) data[6] = frame[at + 6];
  if (size > 7) data[7] = frame[at + 7];
}

const views = new Map<unknown, TypedArray>();

/** The frame as an array of the element's own storage. */
function frameOf({ Storage }: Element): TypedArray {
  if (!views.has(Storage)) views.set(Storage, new Storage(mailbox));
  return views.get(Storage) as TypedArray;
}

function copy(to: TypedArray, toStart: number, from: TypedArray, fromStart: number, count: number): void {
  for (let i = 0; i < count; i++) to[toStart + i] = from[fromStart + i];
}

const startIn = ({ Storage }: Element, slot: number): number => ((slot + INLINE) * 8) / Storage.BYTES_PER_ELEMENT;

/** Fills a tiny array from its record. */
export function copyInline(element: Element, slot: number, data: TypedArray): void {
  if (element === float64) takeDoubles(slot, data, data.length, true);
  else copy(data, 0, frameOf(element), startIn(element, slot), data.length);
}

/** Copies `count` entries of `data` into a record, and says there that it has. */
export function putInline(element: Element, slot: number, data: TypedArray, start: number, count: number): void {
  frame[slot] = INLINED;
  if (element === float64 && start === 0) putDoubles(slot, data, count, true);
  else copy(frameOf(element), startIn(element, slot), data, start, count);
}
