/** Makes operands: of what the caller gave, and of fresh memory for outputs. */

import { outOfRange, wrongType } from '../errors.js';
import { type Element, elementOfStorage, type TypedArray, trueLength } from '../values/elements.js';
import { sizeOf } from './layout.js';
import { Operand, reportCopy } from './operand.js';
import {
  depthOf,
  elementIn,
  isArrayLike,
  isView,
  nestedSource,
  readView,
  type Source,
  type View,
  viewSource,
} from './sources.js';
import { newStorage } from './vectors.js';

/** What Fortran may do with an array. One that it only fills may come with holes. */
export type Access = 'read' | 'write' | 'fill';

/** In place of a rank: the argument takes any. */
export const ANY_RANK = -1;

function blank(element: Element, size: number, site: string): TypedArray {
  const data = newStorage<TypedArray>(element.Storage, size, site, element.lanes);
  return element.family === 'character' ? (data as Uint8Array).fill(32) : data;
}

function convert(
  source: Source,
  value: unknown,
  element: Element,
  site: string,
  access: Access,
  flat: boolean,
): Operand {
  const size = sizeOf(source.shape);
  const data = blank(element, size, site);
  const each = source.shape.length === 0 ? site : site.replace(': ', ': each element of ');
  const holes = new Set<number>();
  source.each((item, index) => {
    if (item === undefined && access === 'fill') holes.add(index);
    else element.write(data, index, item, each);
  });
  if (source.shape.length > 0) reportCopy(site, size);
  const operand = new Operand(element, data, size, flat ? undefined : source.shape, site, access !== 'read', value);
  operand.isCopy = true;
  if (access === 'read') return operand;
  const before = data.slice();
  const { lanes } = element;
  // Only what changed goes back, so that the rest is not rounded, and a frozen array that Fortran left alone is fine.
  operand.writeBack = () => {
    for (let index = 0; index < size; index++) {
      let changed = holes.size > 0 && holes.has(index);
      for (let lane = index * lanes; lane < (index + 1) * lanes; lane++)
        changed ||= !Object.is(data[lane], before[lane]);
      if (changed) source.set(index, element.read(data, index));
    }
  };
  return operand;
}

function fromView(view: View, value: unknown, element: Element, site: string, access: Access, flat: boolean): Operand {
  if (view.element === element) {
    const operand = new Operand(
      element,
      view.data as TypedArray,
      sizeOf(view.shape),
      flat ? undefined : view.shape,
      site,
      access !== 'read',
      value,
    );
    if (operand.size > 0) operand.offset = view.offset;
    if (!flat) operand.stride = view.stride;
    return operand;
  }
  if (view.element && access !== 'read' && view.element.dtype !== element.dtype) {
    throw new TypeError(
      `${site} must hold ${element.dtype ?? `${element.family} values`}, since Fortran may write to it, got ${view.element.dtype}`,
    );
  }
  return convert(viewSource(view, site), value, element, site, access, flat);
}

function fromTypedArray(data: TypedArray, element: Element, site: string, access: Access): Operand {
  const length = trueLength(data);
  const stored = elementIn(data, undefined, element) as Element;
  // Floats of another width could as well be interleaved pairs as real parts.
  if (element.family === 'complex' && stored.family === 'real')
    wrongType(site, `an NDArray, or ${element.dtype} values interleaved in their own typed array`, data);
  if (length % stored.lanes !== 0)
    outOfRange(site, 'hold whole pairs of real and imaginary parts', `${length} numbers`);
  return fromView(
    { data, element: stored, shape: [length / stored.lanes], stride: [1], offset: 0 },
    data,
    element,
    site,
    access,
    true,
  );
}

const RANK_NAMES = ['a scalar', 'a typed array, an array or a strided view'];

function refuseRank(site: string, rank: number, value: unknown): never {
  return wrongType(site, RANK_NAMES[rank] ?? `an NDArray, a strided view or arrays nested ${rank} deep`, value);
}

/** A string for an array of single characters, as C has it: a null follows the last. */
function fromString(value: string, element: Element, site: string): Operand {
  const data = new TextEncoder().encode(`${value}\0`);
  const operand = new Operand(element, data, data.length - 1, undefined, site, false, value);
  // With a stride it is passed where it lies, null and all.
  operand.stride = [1];
  return operand;
}

function read(value: unknown, element: Element, rank: number, site: string, access: Access): Operand {
  const takesString = element.family === 'character' && element.bytes === 1 && rank === 1 && access === 'read';
  if (takesString && typeof value === 'string') return fromString(value, element, site);
  if (elementOfStorage(value)) return fromTypedArray(value as TypedArray, element, site, access);
  if (Array.isArray(value)) {
    const depth = rank === ANY_RANK ? depthOf(value) : rank;
    const source = nestedSource(value, depth, site, access === 'read' ? undefined : element);
    return convert(source, value, element, site, access, depth === 1);
  }
  if (!isView(value)) return rank === ANY_RANK ? single(value, element, site, 'read') : refuseRank(site, rank, value);
  const view = readView(value, element, site);
  if (rank !== ANY_RANK && view.shape.length !== rank)
    throw new TypeError(`${site} must have rank ${rank}, got an array of rank ${view.shape.length}`);
  return fromView(view, value, element, site, access, false);
}

/** An array argument. A flat typed array passes for any rank, so one of rank 2 or more still has to be fitted. */
export function array(value: unknown, element: Element, rank: number, site: string, access: Access): Operand {
  if (ArrayBuffer.isView(value) && value.constructor === element.Vector) {
    const data = value as TypedArray;
    return new Operand(element, data, trueLength(data), undefined, site, access !== 'read', value);
  }
  return read(value, element, rank, site, access);
}

/** An argument of rank 2 or more whose extents come from the array alone. */
export function shapedArray(value: unknown, element: Element, rank: number, site: string, access: Access): Operand {
  return elementOfStorage(value) ? refuseRank(site, rank, value) : read(value, element, rank, site, access);
}

/** An argument of a signature file, which as under f2py also takes an array of lower rank, or a scalar. */
export function looseArray(value: unknown, element: Element, rank: number, site: string, access: Access): Operand {
  if (!isArrayLike(value)) return read([value], element, 1, site, 'read');
  const operand =
    Array.isArray(value) && depthOf(value) < rank
      ? read(value, element, ANY_RANK, site, access)
      : array(value, element, isView(value) ? ANY_RANK : rank, site, access);
  const { shape, stride } = operand;
  if (shape && shape.length > rank)
    throw new TypeError(`${site} must have rank ${rank}, got an array of rank ${shape.length}`);
  while (shape && shape.length < rank) {
    shape.push(1);
    stride?.push(0);
  }
  return operand;
}

/** The one-element typed array that stands for a scalar which Fortran may write. */
function cellOf(value: unknown, element: Element, site: string): Element {
  const stored = elementIn(value, undefined, element);
  if (!stored || stored.dtype !== element.dtype)
    wrongType(site, `a scalar, or a typed array of one ${element.dtype}`, value);
  const { length } = value as TypedArray;
  if (length !== stored.lanes)
    outOfRange(site, 'hold one element, since it stands for a scalar', String(length / stored.lanes));
  return stored;
}

export function unbox(value: unknown, element: Element, site: string): unknown {
  return typeof value === 'object' && ArrayBuffer.isView(value)
    ? cellOf(value, element, site).read(value as TypedArray, 0)
    : value;
}

/** Shows the caller what Fortran made of a scalar that came in a typed array. */
export function rebox(value: unknown, element: Element, result: unknown, site: string): void {
  if (typeof value === 'object' && ArrayBuffer.isView(value))
    cellOf(value, element, site).write(value as TypedArray, 0, result, site);
}

/** A scalar that travels as an array of rank 0. */
export function single(value: unknown, element: Element, site: string, access: Access): Operand {
  const boxed = access !== 'read' && element.dtype !== undefined && ArrayBuffer.isView(value);
  const data = new element.Storage(element.lanes);
  element.write(data, 0, boxed ? unbox(value, element, site) : value, site);
  const operand = new Operand(element, data, 1, [], site, access !== 'read', value);
  if (boxed) operand.writeBack = () => rebox(value, element, element.read(data, 0), site);
  return operand;
}

export function newVector(element: Element, length: number, site: string): Operand {
  const size = Math.max(length, 0);
  return new Operand(element, blank(element, size, site), size, undefined, site, true, undefined);
}

export function newArray(element: Element, extents: readonly number[], site: string): Operand {
  const shape = extents.map((extent) => Math.max(extent, 0));
  const size = sizeOf(shape);
  return new Operand(element, blank(element, size, site), size, shape, site, true, undefined);
}

/** The one shape of the arrays among the arguments of an elemental procedure. */
export function commonShape(
  procedure: string,
  operands: ({ rank: number; extent(axis: number): number } | undefined)[],
): number[] {
  const shapes = operands
    .filter((each) => each !== undefined && each.rank > 0)
    .map((each) => Array.from({ length: each?.rank ?? 0 }, (_, axis) => each?.extent(axis) ?? 0));
  const other = shapes.find((shape) => shape.join() !== shapes[0].join());
  if (other)
    outOfRange(`${procedure}: the arrays`, 'have one shape', `${shapes[0].join(' x ')} and ${other.join(' x ')}`);
  return shapes[0] ?? [];
}

/** Repeats a scalar for an elemental procedure. */
export function spread(operand: Operand | undefined, shape: readonly number[], mustBeArray: boolean): void {
  if (!operand || operand.rank > 0 || shape.length === 0) return;
  if (mustBeArray)
    wrongType(operand.site, 'an array like the other arguments, since Fortran writes to it', operand.source);
  operand.shape = [...shape];
  operand.stride = shape.map(() => 0);
  operand.size = sizeOf(shape);
}
