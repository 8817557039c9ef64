/** Objects of derived types as arguments and results. */
import { AXES, OBJECT_ITEM, OBJECT_KIND, OBJECT_PROTOTYPE, OBJECT_SLOTS, RANK } from '../../../src/frame.js';
import { columnMajor, nest, sizeOf } from '../arrays/layout.js';
import { regionAt } from '../arrays/regions.js';
import { placeAt } from '../arrays/results.js';
import { wrongType } from '../errors.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { fromComponents, isPlain } from './components.js';
import { Handle, handle, handleIn, wrap } from './handles.js';
import { Allocation, type Block, Owner, packageOwner } from './lifetimes.js';
import { clone, type FortranObject } from './objects.js';
import { type DerivedType, typesByKind } from './types.js';

/** An input, for which a plain object will do if the type allows it. */
export function inputHandle(value: unknown, type: DerivedType, site: string): Handle {
  const found = handleIn(value);
  if (found?.type.is(type)) return found;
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

/** A handle on the object that a record describes, or on another of the same array. */
export function handleAt(slot: number, address: number, owner: Owner, isRoot: boolean): Handle {
  const type = typesByKind[frame[slot + OBJECT_KIND] | 0];
  return new Handle(type, address, frame[slot + OBJECT_PROTOTYPE] | 0, frame[slot + OBJECT_ITEM], owner, isRoot);
}

function rootAt(slot: number, address: number, block?: Block): Handle {
  const { destroyer } = typesByKind[frame[slot + OBJECT_KIND] | 0].definition;
  const allocation = new Allocation(address, frame[slot + OBJECT_PROTOTYPE] | 0, destroyer, block);
  return handleAt(slot, address, new Owner(allocation), true);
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

/** The objects of the array that a record describes, nested; null where there is none. */
export function eachObject<T>(slot: number, make: (address: number) => Handle): T {
  const { address, shape, stride } = placeAt(slot + OBJECT_SLOTS);
  return address === 0 ? (null as T) : (nest(shape, stride, frame[slot], (at) => wrap(make(at))) as T);
}

/** An array that Fortran has handed over. Its elements are finalised one by one, and the last frees the memory. */
export function ownedArray<T>(slot: number, reshaped?: readonly number[]): T {
  const block = { address: frame[slot], remaining: sizeOf(placeAt(slot + OBJECT_SLOTS).shape) };
  const objects = eachObject<unknown[]>(slot, (address) => rootAt(slot, address, block));
  return (reshaped ? nest(reshaped, columnMajor(reshaped), 0, (index) => objects[index]) : objects) as T;
}
