/** A string argument of the default kind. It travels in the frame, where its record has the room. */
import { ABSENT, BYTES, FRAME_SLOTS, INLINE, INLINED, ITEM, RANK, SCRATCH, WIDTH } from '../../../src/frame.js';
import { recycleData, type Temporary, temporaryMemory } from '../arrays/temporaries.js';
import { outOfRange, wrongType } from '../errors.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { BLANK, decodeText } from './decoding.js';
import { elements } from './elements.js';

const frameBytes = new Uint8Array(frame.buffer);
const EIGHT_BLANKS = new Float64Array(new Uint8Array(8).fill(BLANK).buffer)[0];
/** Up to this length a loop is quicker than a call of the engine's own function. */
const SHORT = 20;
const SHORT_RESULT = 6;
const MOST_WORDS_FILLED = 48;
const ROUNDED_BELOW = 1 << 17;
const utf8 = new TextEncoder();
const { asciiInFrame } = host;

export function checkText(value: unknown, site: string): string {
  return typeof value === 'string' ? value : wrongType(site, 'a string', value);
}

/** A `character*1` argument takes the first letter of a word, as in LAPACK's own calls. */
export function checkLetter(value: unknown, site: string): string {
  const word = checkText(value, site);
  if (word.length > 0 && word.charCodeAt(0) >= 128) refuseText(word, 1, site);
  return word.length > 1 ? word[0] : word;
}

/** `putText` for what `checkLetter` gave. */
export function putLetter(slot: number, letter: string): undefined {
  const to = frame;
  to[slot] = INLINED;
  to[slot + BYTES] = to[slot + ITEM] = 1;
  to[slot + RANK] = 0;
  to[slot + INLINE] = EIGHT_BLANKS;
  if (letter.length > 0) frameBytes[8 * (slot + INLINE)] = letter.charCodeAt(0);
}

/** In bytes of UTF-8. */
export function textLength(text: string | undefined): number {
  if (text === undefined) return 0;
  let codes = text.length > SHORT ? 128 : 0;
  for (let i = 0; i < text.length && codes < 128; i++) codes |= text.charCodeAt(i);
  return codes < 128 ? text.length : host.utf8Length(text);
}

function refuseText(text: string, length: number, site: string): never {
  return outOfRange(site, `have at most ${length} bytes of UTF-8`, String(textLength(text)));
}

/** Checks that a string fits its argument, and gives the argument's length. */
export function fitText(text: string | undefined, declared: number, site: string): number {
  const length = Math.max(declared, 0);
  return text === undefined || 3 * text.length <= length || textLength(text) <= length
    ? length
    : refuseText(text, length, site);
}

function writeAscii(text: string, at: number): boolean {
  let codes = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    frameBytes[at + i] = code;
    codes |= code;
  }
  return codes < 128;
}

/** Making a view takes as long as encoding into it. */
const rooms = new Map<number, Uint8Array>();

function roomAt(slot: number, room: number): Uint8Array {
  const key = room * FRAME_SLOTS + slot;
  let view = rooms.get(key);
  if (view === undefined) {
    view = new Uint8Array(frame.buffer, 8 * (slot + INLINE), room);
    rooms.set(key, view);
  }
  return view;
}

/** Its size is rounded up, so that strings of other lengths can have it later. The wrapper gives it to `recycleData`. */
function longRoom(slot: number, length: number, site: string): Uint8Array {
  const size = length < ROUNDED_BELOW ? 1 << (32 - Math.clz32(length)) : length;
  let room: Temporary;
  try {
    room = temporaryMemory(elements.uint8, size, site, false);
  } catch {
    return outOfRange(site, 'fit in memory', `${length} characters`);
  }
  frame[slot] = room.location?.place ?? 0;
  frame[slot + WIDTH] = 1;
  return room.data as Uint8Array;
}

function putLongText(slot: number, text: string, length: number, site: string): Uint8Array {
  const data = longRoom(slot, length, site);
  const { written } = utf8.encodeInto(text, data);
  if (written < length) data.fill(BLANK, written, length);
  return data;
}

/** Writes the record, padded to `length`. Gives the data to call with, where that is more than the record's `room`. */
export function putText(
  slot: number,
  text: string | undefined,
  length: number,
  room: number,
  site: string,
): Uint8Array | undefined {
  describeText(slot, length);
  frame[slot] = text === undefined ? ABSENT : INLINED;
  if (text === undefined) return undefined;
  if (length > room) return putLongText(slot, text, length, site);
  const first = slot + INLINE;
  const end = first + ((length + 7) >> 3);
  if (end - first > MOST_WORDS_FILLED) frame.fill(EIGHT_BLANKS, first, end);
  else for (let word = first + (text.length >> 3); word < end; word++) frame[word] = EIGHT_BLANKS;
  if (text.length > SHORT || !writeAscii(text, 8 * first)) utf8.encodeInto(text, roomAt(slot, room));
  return undefined;
}

/** How many bytes it wrote, or -1 where there are too many. */
function encodeAt(slot: number, text: string, room: number): number {
  const { read, written } = utf8.encodeInto(text, roomAt(slot, room));
  return read === text.length ? written : -1;
}

function describeText(slot: number, length: number): void {
  frame[slot + BYTES] = frame[slot + ITEM] = length;
  frame[slot + RANK] = 0;
}

/** Most text is ASCII, and then needs no measuring. */
function putWholeLongText(slot: number, text: string, room: number, site: string): Uint8Array | undefined {
  const data = longRoom(slot, text.length, site);
  const { read, written } = utf8.encodeInto(text, data);
  describeText(slot, written);
  if (read === text.length) return data;
  recycleData(data);
  return putText(slot, text, textLength(text), room, site);
}

/** `putText` for a string that is as long as it is, which is measured as it is written. */
export function putWholeText(
  slot: number,
  text: string | undefined,
  room: number,
  site: string,
): Uint8Array | undefined {
  if (text === undefined) return putText(slot, text, 0, room, site);
  if (text.length > room) return putWholeLongText(slot, text, room, site);
  const length =
    text.length <= SHORT && writeAscii(text, 8 * (slot + INLINE)) ? text.length : encodeAt(slot, text, room);
  if (length < 0) return putText(slot, text, textLength(text), room, site);
  frame[slot] = INLINED;
  describeText(slot, length);
  return undefined;
}

function textIn(slot: number, length: number): string {
  const start = 8 * (slot + INLINE);
  if (length > SHORT_RESULT && asciiInFrame !== undefined) {
    frame[SCRATCH] = start;
    frame[SCRATCH + BYTES] = length;
    const text = asciiInFrame();
    if (text !== undefined) return text;
  }
  return decodeText(frameBytes, start, start + length, false);
}

/** The string that Fortran left, less its trailing blanks. `data` is what `putText` gave. */
export function takeText(slot: number, length: number, data: Uint8Array | undefined): string {
  if (data !== undefined) return decodeText(data, 0, length, true);
  const first = slot + INLINE;
  let words = (length + 7) >> 3;
  while (words > 0 && frame[first + words - 1] === EIGHT_BLANKS) words--;
  let end = Math.min(8 * words, length);
  while (end > 0 && frameBytes[8 * first + end - 1] === BLANK) end--;
  return textIn(slot, end);
}

/** A string that Fortran handed over as a copy; null for one that is not allocated or associated. */
export function givenText<T extends string | null>(slot: number): T {
  const address = frame[slot];
  const length = frame[slot + ITEM];
  if (address === 0) return null as T;
  if (address === INLINED) return textIn(slot, length) as T;
  const data = new Uint8Array(length);
  host.take(data, address);
  return decodeText(data, 0, length, false) as T;
}

// For bounds and checks.

export function trimBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === BLANK) end--;
  return text.slice(0, end);
}

/** The byte at a position of a padded string, as C would see it. */
export function byteAt(text: string, length: number, index: number): number {
  if (!(index >= 0 && index < length)) return 0;
  if (textLength(text) !== text.length) return utf8.encode(text)[index] ?? BLANK;
  return index < text.length ? text.charCodeAt(index) : BLANK;
}
