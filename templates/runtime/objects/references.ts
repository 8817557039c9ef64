/** Objects that JavaScript refers to and does not own: components, module variables, and the targets of pointers. */
import { AXES, OBJECT_PROTOTYPE, OBJECT_SLOTS, RANK } from '../../../src/frame.js';
import { frozen } from '../arrays/ndarray.js';
import { type Region, regionAt } from '../arrays/regions.js';
import { hasAxes } from '../arrays/transfer.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { type Handle, handleIn, wrap } from './handles.js';
import { packageOwner } from './lifetimes.js';
import { eachObject, handleAt } from './object-values.js';

/** What reading a component or a variable gave. It is given again while its record and its memory stay the same. */
interface Part {
  value: unknown;
  region: Region;
  prototype: number;
  /** The extents and strides of an array. */
  axes: number[];
}

/** By their addresses. */
export type Parts = Map<number, Part>;

const moduleParts: Parts = new Map();
const FIRST_AXIS = OBJECT_SLOTS + AXES;

function isCurrent({ region, prototype, axes }: Part, slot: number, rank: number): boolean {
  if (!region.alive || prototype !== frame[slot + OBJECT_PROTOTYPE] || axes.length !== 2 * rank) return false;
  return hasAxes(slot + OBJECT_SLOTS, axes);
}

function referenceAt(slot: number, address: number, region: Region, parent: Handle | undefined): Handle {
  const made = handleAt(slot, address, parent?.owner ?? packageOwner, false);
  made.region = region;
  made.loan = parent?.loan;
  made.readOnly = parent?.readOnly ?? false;
  made.anchors = parent?.anchors;
  return made;
}

function newPart(slot: number, rank: number, parent: Handle | undefined): Part {
  if (parent) parent.parts ??= new Map();
  const parts = parent?.parts ?? moduleParts;
  for (const [address, { region }] of parts) if (!region.alive) parts.delete(address);
  const region = regionAt(frame[slot]);
  const make = (address: number): Handle => referenceAt(slot, address, region, parent);
  const part = {
    value: rank === 0 ? wrap(make(frame[slot])) : frozen(eachObject(slot, make)),
    region,
    prototype: frame[slot + OBJECT_PROTOTYPE],
    axes: Array.from({ length: 2 * rank }, (_, i) => frame[slot + FIRST_AXIS + i]),
  };
  parts.set(frame[slot], part);
  return part;
}

function partAt(slot: number, rank: number, parent: Handle | undefined): unknown {
  const known = (parent ? parent.parts : moduleParts)?.get(frame[slot]);
  return (known !== undefined && isCurrent(known, slot, rank) ? known : newPart(slot, rank, parent)).value;
}

/** A component or a module variable, which stays its parent's or Fortran's. */
export function reference<T>(slot: number, parent?: Handle): T {
  return (frame[slot] === 0 ? null : partAt(slot, 0, parent)) as T;
}

export function referenceArray<T>(slot: number, parent?: Handle): T {
  if (frame[slot] !== 0) return partAt(slot, frame[slot + OBJECT_SLOTS + RANK], parent) as T;
  // It is not allocated, or has no elements.
  return frozen(eachObject<T>(slot, (address) => handleAt(slot, address, packageOwner, false)));
}

/**
 * The roots that Fortran may point to, so that such a pointer gives the same object again. They are the host's
 * references, since a `WeakRef` would hold each until the program next waits.
 */
export const keptRoots = new Map<number, number>();

export function keptRootAt(address: number): object | undefined {
  const reference = keptRoots.get(address);
  return reference === undefined ? undefined : host.observed(reference);
}

/** The target of a pointer, which may lie in any of the objects that the call was given. */
export function target<T>(slot: number, parents: (Handle | null | undefined)[]): T {
  const address = frame[slot];
  if (address === 0) return null as T;
  const root = keptRootAt(address);
  if (root && handleIn(root)?.prototype === frame[slot + OBJECT_PROTOTYPE]) return root as T;
  const made = referenceAt(
    slot,
    address,
    regionAt(address),
    parents.length === 1 ? (parents[0] ?? undefined) : undefined,
  );
  // What a constant points to is not itself constant.
  made.readOnly = false;
  made.anchors = parents.map((parent) => parent?.anchors ?? parent?.owner);
  return wrap<T>(made);
}
