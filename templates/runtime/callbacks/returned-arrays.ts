/** The arrays and strings that a callback returns, as Fortran's elements. */
import { BYTES } from '../../../src/frame.js';
import { operandFrom } from '../arguments/conversion.js';
import { LASTING, SHAPED } from '../arguments/modes.js';
import { describeArray } from '../arguments/records.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { type Element, storageLength, storageName, type TypedArray } from '../values/elements.js';

export function setAll(to: TypedArray, from: TypedArray): void {
  (to as Float64Array).set(from as Float64Array);
}

/** Packed elements of the right shape for a place. */
export function dataFor(value: unknown, element: Element, shape: number[], site: string): TypedArray {
  const operand = operandFrom(value, element, shape.length, site, LASTING);
  if (shape.length > 0) operand.fit(shape, []);
  return operand.detach().data;
}

function putNumbers(values: unknown[], data: TypedArray): boolean {
  for (let i = 0; i < data.length; i++) {
    const value = values[i];
    if (typeof value !== 'number') return false;
    data[i] = value;
  }
  return true;
}

/** Fills `data` with no allocation, from a string or a vector that needs no converting. False for any other value. */
export function putAsItIs(value: unknown, element: Element, shape: number[], data: TypedArray, site: string): boolean {
  if (shape.length === 0 && element.family === 'character' && typeof value === 'string') {
    element.write(data, 0, value, site);
    return true;
  }
  if (shape.length !== 1 || !element.direct) return false;
  if (Array.isArray(value)) return element.family === 'real' && value.length === data.length && putNumbers(value, data);
  if (element.family === 'logical' || storageName.call(value) !== element.storageName) return false;
  if (storageLength.call(value) !== data.length) return false;
  setAll(data, value as TypedArray);
  return true;
}

/** Converts what a callback returns for an allocatable. The function that it gives writes the record. */
export function allocatableResult(
  value: unknown,
  element: Element,
  rank: number,
  site: string,
): (slot: number) => void {
  if (value === null) return (slot) => frame.fill(0, slot, slot + 1);
  const operand = operandFrom(value, element, rank, site, LASTING | (rank > 1 ? SHAPED : 0)).detach();
  return (slot) => {
    describeArray(slot, operand, operand.size, element);
    frame[slot] = host.stash(operand.data);
    frame[slot + BYTES] = operand.size * element.bytes;
  };
}
