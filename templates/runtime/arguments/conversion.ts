/** Makes an operand of an array in any form. This is the slow way, for what cannot be passed as it stands. */

import { sizeOf } from '../arrays/layout.js';
import {
  depthOf,
  elementIn,
  isArrayLike,
  isView,
  NestedSource,
  readView,
  type Source,
  type View,
  ViewSource,
  widens,
} from '../arrays/sources.js';
import { recycle, temporaryMemory } from '../arrays/temporaries.js';
import { outOfRange, wrongType } from '../errors.js';
import { type Element, elementOfStorage, type TypedArray, trueLength } from '../values/elements.js';
import { fromList } from './lists.js';
import { ANY_RANK, FILL, HOLES, LOOSE, SHAPED, STORAGE, WRITE } from './modes.js';
import { newCopy, Operand, reportCopy } from './operand.js';

function convert(source: Source, value: unknown, element: Element, site: string, mode: number, flat: boolean): Operand {
  const size = sizeOf(source.shape);
  const operand = newCopy(value, element, size, flat ? undefined : source.shape, site, mode);
  const holes = source.copyTo(operand.data, element, (mode & HOLES) !== 0);
  if (source.shape.length > 0) reportCopy(site, size);
  if (mode & WRITE) operand.writeBack = changesTo(source, operand, holes);
  return operand;
}

/** Only what changed goes back, so that the rest is not rounded, and a frozen array that Fortran left alone is fine. */
function changesTo(source: Source, { element, data, size, site }: Operand, holes: Set<number> | undefined): () => void {
  const snapshot = temporaryMemory(element, size, site, false);
  const before = snapshot.data;
  before.set(data as never);
  const { lanes } = element;
  return () => {
    for (let index = 0; index < size; index++) {
      let changed = holes?.has(index) === true;
      for (let lane = index * lanes; lane < (index + 1) * lanes; lane++)
        changed ||= !Object.is(data[lane], before[lane]);
      if (changed) source.set(index, element.read(data, index));
    }
    recycle(snapshot, element);
  };
}

function fromView(view: View, value: unknown, element: Element, site: string, mode: number, flat: boolean): Operand {
  if (view.element === element) {
    const shape = flat ? undefined : view.shape;
    const operand = new Operand(element, view.data as TypedArray, sizeOf(view.shape), shape, site, mode, value);
    if (operand.size > 0) operand.offset = view.offset;
    if (!flat) operand.stride = view.stride;
    return operand;
  }
  if (view.element && mode & WRITE && view.element.dtype !== element.dtype) {
    throw new TypeError(
      `${site} must hold ${element.dtype ?? `${element.family} values`}, since Fortran may write to it, got ${view.element.dtype}`,
    );
  }
  return convert(new ViewSource(view, site), value, element, site, mode, flat);
}

function fromTypedArray(data: TypedArray, element: Element, site: string, mode: number): Operand {
  const length = trueLength(data);
  const stored = elementIn(data, undefined, element) as Element;
  // Floats of another width could as well be interleaved pairs as real parts.
  if (element.family === 'complex' && stored.family === 'real')
    wrongType(site, `an NDArray, or ${element.dtype} values interleaved in their own typed array`, data);
  if (length % stored.lanes !== 0)
    outOfRange(site, 'hold whole pairs of real and imaginary parts', `${length} numbers`);
  if (stored !== element && !(mode & FILL) && widens(stored, element)) return fromList(data, element, site, mode);
  const view = { data, element: stored, shape: [length / stored.lanes], stride: [1], offset: 0 };
  return fromView(view, data, element, site, mode, true);
}

function refuseForm(site: string, rank: number, value: unknown): never {
  const nested = `an NDArray, a strided view or arrays nested ${rank} deep`;
  return wrongType(site, rank === 1 ? 'a typed array, an array or a strided view' : nested, value);
}

function refuseRank(site: string, rank: number, actual: number): never {
  throw new TypeError(`${site} must have rank ${rank}, got an array of rank ${actual}`);
}

/** A string for an array of single characters, as C has it: a null follows the last. */
function fromString(value: string, element: Element, site: string, mode: number): Operand {
  const data = new TextEncoder().encode(`${value}\0`);
  const operand = new Operand(element, data, data.length - 1, undefined, site, mode, value);
  // With a stride it is passed where it lies, null and all.
  operand.stride = [1];
  return operand;
}

function read(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  if (Array.isArray(value)) {
    const depth = rank === ANY_RANK ? depthOf(value) : rank;
    if (depth === 1 && !(mode & FILL)) return fromList(value, element, site, mode);
    const source = new NestedSource(value, depth, site, mode & WRITE ? element : undefined);
    return convert(source, value, element, site, mode, depth === 1);
  }
  if (elementOfStorage(value))
    return mode & SHAPED ? refuseForm(site, rank, value) : fromTypedArray(value as TypedArray, element, site, mode);
  const takesString = element.family === 'character' && element.bytes === 1 && rank === 1 && !(mode & WRITE);
  if (takesString && typeof value === 'string') return fromString(value, element, site, mode);
  if (!isView(value))
    return rank === ANY_RANK ? single(value, element, site, mode & ~WRITE) : refuseForm(site, rank, value);
  const view = readView(value, element, site);
  if (rank !== ANY_RANK && view.shape.length !== rank) refuseRank(site, rank, view.shape.length);
  return fromView(view, value, element, site, mode, false);
}

function readLoosely(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  if (!isArrayLike(value)) return read([value], element, 1, site, mode & ~WRITE);
  const isLower = isView(value) || depthOf(value) < rank;
  const operand = read(value, element, isLower ? ANY_RANK : rank, site, mode);
  const { shape, stride } = operand;
  if (shape && shape.length > rank) refuseRank(site, rank, shape.length);
  while (shape && shape.length < rank) {
    shape.push(1);
    stride?.push(0);
  }
  return operand;
}

/** A flat array passes for any rank, so one of rank 2 or more still has to be fitted. */
export function operandFrom(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  return operandAsItLies(value, element, rank, site, mode).layOut();
}

/** The same, with any strides that it has. */
export function operandAsItLies(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  if (rank === 0) return single(value, element, site, mode);
  const isMatrix = mode & STORAGE && (depthOf(value) > 1 || (isView(value) && value.shape?.length > 1));
  if (isMatrix) return read(value, element, ANY_RANK, site, mode);
  return (mode & LOOSE ? readLoosely : read)(value, element, rank, site, mode);
}

/** The one-element typed array that stands for a scalar which Fortran may write. */
function cellOf(value: unknown, element: Element, site: string): Element {
  const stored = elementIn(value, undefined, element);
  if (!stored || stored.dtype !== element.dtype)
    wrongType(site, `a scalar, or a typed array of one ${element.dtype}`, value);
  const length = trueLength(value as TypedArray);
  if (length !== stored.lanes)
    outOfRange(site, 'hold one element, since it stands for a scalar', String(length / stored.lanes));
  return stored;
}

export function unbox(value: unknown, element: Element, site: string): unknown {
  return ArrayBuffer.isView(value) ? cellOf(value, element, site).read(value as TypedArray, 0) : value;
}

/** Shows the caller what Fortran made of a scalar that came in a typed array. */
export function rebox(value: unknown, element: Element, result: unknown, site: string): void {
  cellOf(value, element, site).write(value as TypedArray, 0, result, site);
}

/** A scalar that travels as an array of rank 0. */
function single(value: unknown, element: Element, site: string, mode: number): Operand {
  const boxed = (mode & WRITE) !== 0 && element.dtype !== undefined && ArrayBuffer.isView(value);
  const operand = newCopy(value, element, 1, [], site, mode);
  const { data } = operand;
  element.write(data, 0, boxed ? unbox(value, element, site) : value, site);
  if (boxed) operand.writeBack = () => rebox(value, element, element.read(data, 0), site);
  return operand;
}
