/** Passes typed arrays that have the right type and length already, and moves tiny ones through the frame itself. */
import { AXES, BYTES, DOUBLES, INLINE, INLINE_BYTES, INLINED, ITEM, RANK } from '../../../src/frame.js';
import { outOfRange } from '../errors.js';
import { frame } from '../frame.js';
import { type Element, elements, storageName, type TypedArray } from '../values/elements.js';

const { float64 } = elements;
const { isView } = ArrayBuffer;

/** The length of a typed array of that class, and -1 for any other value. */
export function sizeIf(value: unknown, Storage: new (length: number) => object): number {
  if (!(value instanceof Storage && isView(value))) return -1;
  const { length } = value as TypedArray;
  return typeof length === 'number' ? length : -1;
}

export function newStorage<T>(Storage: new (length: number) => T, size: number, site: string, lanes = 1): T {
  try {
    return new Storage(size * lanes);
  } catch {
    return outOfRange(site, 'fit in memory', `${size} elements`);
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
  if (mayInline && size <= 8) {
    frame[slot] = INLINED;
    writeDoubles(slot + INLINE, data as Float64Array);
  } else pointToDoubles(slot, data, size);
}

/** For an output, which travels in the frame only if it `isNew`, and so holds zeros. */
export function putOutputDoubles(slot: number, data: TypedArray, size: number, isNew: boolean): void {
  if (!isNew || size > 8) {
    pointToDoubles(slot, data, size);
    return;
  }
  const to = frame;
  const at = slot + INLINE;
  to[slot] = INLINED;
  to[at] = to[at + 1] = to[at + 2] = to[at + 3] = to[at + 4] = to[at + 5] = to[at + 6] = to[at + 7] = 0;
}

export function takeDoubles(slot: number, data: TypedArray, size: number, mayInline: boolean): void {
  if (mayInline && size <= 8) readDoubles(slot + INLINE, data as Float64Array);
}

// These two move up to eight. A typed array ignores what is past its end, and more tests would keep V8 from inlining.

export function writeDoubles(at: number, data: Float64Array): void {
  const to = frame;
  to[at] = data[0];
  to[at + 1] = data[1];
  to[at + 2] = data[2];
  to[at + 3] = data[3];
  if (data.length < 5) return;
  to[at + 4] = data[4];
  to[at + 5] = data[5];
  to[at + 6] = data[6];
  to[at + 7] = data[7];
}

export function readDoubles(at: number, data: Float64Array): void {
  const from = frame;
  data[0] = from[at];
  data[1] = from[at + 1];
  data[2] = from[at + 2];
  data[3] = from[at + 3];
  if (data.length < 5) return;
  data[4] = from[at + 4];
  data[5] = from[at + 5];
  data[6] = from[at + 6];
  data[7] = from[at + 7];
}

const views = new Map<unknown, TypedArray>();

/** The frame as an array of the element's own storage. */
function frameOf({ Storage }: Element): TypedArray {
  if (!views.has(Storage)) views.set(Storage, new Storage(frame.buffer));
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
