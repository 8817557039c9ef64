import type { Heap } from './heap.js';

/** A `fbind_routine` of native/fbind.h. */
export interface Routine {
  number: number;
  name: string;
  slots: number;
  /** Whether it need not wait for the asynchronous calls that were started before it. */
  runsAnyTime: boolean;
  /** The slots of its arrays, and then those of its objects. */
  places: number[];
  /** A letter for each array. */
  uses: string;
}

export function readRoutine(heap: Heap, number: number): Routine {
  const at = heap.exports.describe(number) >>> 2;
  const [name, slots, runsAnyTime, arrays, objects, first, uses] = heap.words.subarray(at, at + 7);
  const places = Array.from({ length: arrays + objects }, (_, i) => heap.fields.getUint16(first + 2 * i, true));
  return { number, name: heap.text(name), slots, runsAnyTime: runsAnyTime !== 0, places, uses: heap.text(uses) };
}
