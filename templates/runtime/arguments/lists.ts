/** Copies a vector that Fortran only reads: a plain array, or a typed one that `widens`. */

import { elementSite } from '../arrays/sources.js';
import { type Element, elements, type TypedArray, trueLength } from '../values/elements.js';
import { padAscii } from '../values/strings.js';
import { newCopy, type Operand, reportCopy } from './operand.js';

// Each of these gives how many items it copied before the first that needs more care. V8 slows down a loop that has
// seen many classes of array, so each has its own.

function copyReals(list: unknown[], length: number, data: TypedArray): number {
  for (let at = 0; at < length; at++) {
    const item = list[at];
    if (typeof item !== 'number') return at;
    data[at] = item;
  }
  return length;
}

function copyIntegers(list: unknown[], length: number, data: TypedArray): number {
  for (let at = 0; at < length; at++) {
    const item = list[at];
    if (typeof item !== 'number' || (item | 0) !== item) return at;
    data[at] = item;
  }
  return length;
}

function copyTruths(list: unknown[], length: number, data: TypedArray, lanes: number): number {
  for (let at = 0; at < length; at++) {
    const item = list[at];
    if (typeof item !== 'boolean') return at;
    data[at * lanes] = item ? 1 : 0;
  }
  return length;
}

function copyStrings(list: unknown[], length: number, data: TypedArray, lanes: number): number {
  for (let at = 0; at < length; at++) {
    const item = list[at];
    if (typeof item !== 'string' || item.length > lanes || !padAscii(item, data, at * lanes, lanes)) return at;
  }
  return length;
}

function copyUsual(list: unknown[], length: number, data: TypedArray, element: Element): number {
  const { family, lanes } = element;
  if (family === 'real' && element.isNumber) return copyReals(list, length, data);
  if (element === elements.int32) return copyIntegers(list, length, data);
  if (family === 'logical') return copyTruths(list, length, data, lanes);
  return family === 'character' ? copyStrings(list, length, data, lanes) : 0;
}

function copyRest(list: unknown[], first: number, { data, element, size, site }: Operand): void {
  const each = elementSite(site);
  for (let at = first; at < size; at++) element.write(data, at, list[at], each);
}

export function fromList(list: unknown[] | TypedArray, element: Element, site: string, mode: number): Operand {
  const length = trueLength(list);
  const copy = newCopy(list, element, length, undefined, site, mode);
  if (Array.isArray(list)) {
    const copied = copyUsual(list, length, copy.data, element);
    if (copied < length) copyRest(list, copied, copy);
  } else copy.data.set(list as never);
  reportCopy(site, length);
  return copy;
}
