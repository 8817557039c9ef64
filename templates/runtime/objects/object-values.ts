/** Objects of derived types as arguments and results. */
import { AXES, OBJECT_ITEM, OBJECT_KIND, OBJECT_PROTOTYPE, OBJECT_SLOTS, RANK } from '../../../src/frame.js';
import { columnMajor, nest, sizeOf } from '../arrays/layout.js';
import { frozen } from '../arrays/ndarray.js';
import { type Region, regionAt } from '../arrays/regions.js';
import { placeAt } from '../arrays/results.js';
import { wrongType } from '../errors.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { Allocation, type Block, Owner, packageOwner } from './lifetimes.js';
import {
  clone,
  type DerivedType,
  type FortranObject,
  fromComponents,
  Handle,
  handle,
  handleIn,
  isPlain,
  typesByKind,
  wrap,
} from './objects.js';

/** An input, for which a plain object will do if the type allows it. */
export function inputHandle(value: unknown, type: DerivedType, site: string): Handle {
  if (!type.definition.plain || !isPlain(value)) return handle(value, type, site);
  const made = handleIn(fromComponents(type, value, site)) as Handle;
  made.temporary = true;
  return made;
}

export function releaseTemporary(used: Handle | null | undefined): void {
  if (used?.temporary) used.owner.dispose();
}

export function putNothing(slot: number): void {
  frame[slot] = 0;
  frame[slot + OBJECT_PROTOTYPE] = 0;
}

/** The object that a callback returned. Fortran copies it at once, unless it only points to it. */
export function putReturned(slot: number, returned: Handle | null, isPointer: boolean): void {
  frame[slot] = returned?.address ?? 0;
  frame[slot + OBJECT_PROTOTYPE] = returned?.prototype ?? 0;
  if (isPointer && returned) packageOwner.keep(returned.owner);
}

/** The shape of the objects that a shim is to make. */
export function putShape(slot: number, shape: readonly number[]): void {
  frame[slot + OBJECT_SLOTS + RANK] = shape.length;
  shape.forEach((extent, axis) => {
    frame[slot + OBJECT_SLOTS + AXES + 2 * axis] = Math.max(extent, 0);
  });
}

/** Readies an object for a pointer or allocatable argument, which Fortran may free. */
export function watchRoot(root: Handle): Handle {
  if (root.isRoot && root.alive && !root.owner.allocation.region) {
    host.watch(root.address);
    root.region = root.owner.allocation.region = regionAt(root.address);
  }
  return root;
}

/** An object that is all of its own allocation, as an allocatable has to be. Any other is copied. */
export function allocatableHandle(value: unknown, type: DerivedType, site: string, polymorphic: boolean): Handle {
  const given = inputHandle(value, type, site);
  if (!polymorphic && given.type !== type) wrongType(site, `a ${type.name}, and not of a type that extends it`, value);
  given.temporary = false;
  return watchRoot(
    given.isRoot && !given.owner.allocation.block ? given : (handleIn(clone(value as FortranObject)) as Handle),
  );
}

function rootAt(slot: number, address: number, block?: Block): Handle {
  const type = typesByKind[frame[slot + OBJECT_KIND]];
  const allocation = new Allocation(address, frame[slot + OBJECT_PROTOTYPE], type.definition.destroyer, block);
  return new Handle(
    type,
    address,
    frame[slot + OBJECT_PROTOTYPE],
    frame[slot + OBJECT_ITEM],
    new Owner(allocation),
    true,
  );
}

/** An object that Fortran has handed over. */
export function owned<T>(slot: number): T {
  return frame[slot] === 0 ? (null as T) : wrap<T>(rootAt(slot, frame[slot]));
}

/** What an allocatable argument holds after the call: the caller's object still, another, or none. */
export function reallocated<T>(slot: number, before: Handle | null | undefined, value: unknown): T {
  if (before?.address === frame[slot] && before.alive)
    return handleIn(value) === before ? (value as T) : wrap<T>(before);
  before?.owner.disown();
  return owned<T>(slot);
}

/** The roots that Fortran may point to, so that such a pointer gives the same object again. */
export const keptRoots = new Map<number, WeakRef<object>>();

function referenceAt(slot: number, address: number, region: Region, parent: Handle | undefined): Handle {
  const made = new Handle(
    typesByKind[frame[slot + OBJECT_KIND]],
    address,
    frame[slot + OBJECT_PROTOTYPE],
    frame[slot + OBJECT_ITEM],
    parent?.owner ?? packageOwner,
    false,
  );
  made.region = region;
  made.loan = parent?.loan;
  made.readOnly = parent?.readOnly ?? false;
  made.anchors = parent?.anchors;
  return made;
}

/** A component or a module variable, which stays its parent's or Fortran's. */
export function reference<T>(slot: number, parent?: Handle): T {
  return frame[slot] === 0 ? (null as T) : wrap<T>(referenceAt(slot, frame[slot], regionAt(frame[slot]), parent));
}

/** The target of a pointer, which may lie in any of the objects that the call was given. */
export function target<T>(slot: number, parents: (Handle | null | undefined)[]): T {
  const address = frame[slot];
  if (address === 0) return null as T;
  const root = keptRoots.get(address)?.deref();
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

function eachObject<T>(slot: number, make: (address: number) => Handle): T {
  const { address, shape, stride } = placeAt(slot + OBJECT_SLOTS);
  return address === 0 ? (null as T) : (nest(shape, stride, frame[slot], (at) => wrap(make(at))) as T);
}

/** An array that Fortran has handed over. Its elements are finalised one by one, and the last frees the memory. */
export function ownedArray<T>(slot: number, reshaped?: readonly number[]): T {
  const block = { address: frame[slot], remaining: sizeOf(placeAt(slot + OBJECT_SLOTS).shape) };
  const objects = eachObject<unknown[]>(slot, (address) => rootAt(slot, address, block));
  return (reshaped ? nest(reshaped, columnMajor(reshaped), 0, (index) => objects[index]) : objects) as T;
}

export function referenceArray<T>(slot: number, parent?: Handle): T {
  const region = frame[slot] === 0 ? undefined : regionAt(frame[slot]);
  return frozen(eachObject<T>(slot, (address) => referenceAt(slot, address, region as Region, parent)));
}

/** Objects that a callback has until `loan` ends. */
export function lentObjects<T>(slot: number, isArray: boolean, loan: Region, owner: Owner): T {
  const make = (address: number): Handle => {
    const made = new Handle(
      typesByKind[frame[slot + OBJECT_KIND]],
      address,
      frame[slot + OBJECT_PROTOTYPE],
      frame[slot + OBJECT_ITEM],
      owner,
      false,
    );
    made.loan = loan;
    return made;
  };
  if (isArray) return frozen(eachObject<T>(slot, make));
  return frame[slot] === 0 ? (null as T) : wrap<T>(make(frame[slot]));
}
