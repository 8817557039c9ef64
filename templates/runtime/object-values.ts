/** Objects of derived types as arguments and results. */
import { addon } from './addon.js';
import { elements } from './elements.js';
import { outOfRange, wrongType } from './errors.js';
import { ABSENT, AXES, frame, ITEM, RANK } from './frame.js';
import { columnMajor, nest, sizeOf } from './layout.js';
import { Allocation, type Block, type Keepable, Owner, packageOwner } from './lifetimes.js';
import { frozen } from './ndarray.js';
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
import { Operand } from './operand.js';
import { type Region, regionAt } from './regions.js';
import { placeAt } from './results.js';
import { depthOf, nestedSource } from './sources.js';

/** An object's record is followed by an array's, where it stands for an array of objects. */
const SHAPE = 4;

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
  frame[slot + 1] = 0;
}

/** The object that a callback returned. Fortran copies it at once, unless it only points to it. */
export function putReturned(slot: number, returned: Handle | null, isPointer: boolean): void {
  frame[slot] = returned?.address ?? 0;
  frame[slot + 1] = returned?.prototype ?? 0;
  if (isPointer && returned) packageOwner.keep(returned.owner);
}

/** The shape of the objects that a shim is to make. */
export function putShape(slot: number, shape: readonly number[]): void {
  frame[slot + SHAPE + RANK] = shape.length;
  shape.forEach((extent, axis) => {
    frame[slot + SHAPE + AXES + 2 * axis] = Math.max(extent, 0);
  });
}

/** Readies an object for a pointer or allocatable argument, which Fortran may free. */
export function watchRoot(root: Handle): Handle {
  if (root.isRoot && root.alive && !root.owner.allocation.region) {
    addon.watch(root.address);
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
  const type = typesByKind[frame[slot + 2]];
  const allocation = new Allocation(address, frame[slot + 1], type.definition.destroyer, block);
  return new Handle(type, address, frame[slot + 1], frame[slot + 3], new Owner(allocation), true);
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
const keptRoots = new Map<number, WeakRef<object>>();

function referenceAt(slot: number, address: number, region: Region, parent: Handle | undefined): Handle {
  const made = new Handle(
    typesByKind[frame[slot + 2]],
    address,
    frame[slot + 1],
    frame[slot + 3],
    parent?.owner ?? packageOwner,
    false,
  );
  made.region = region;
  made.loan = parent?.loan;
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
  if (root && handleIn(root)?.prototype === frame[slot + 1]) return root as T;
  const made = referenceAt(
    slot,
    address,
    regionAt(address),
    parents.length === 1 ? (parents[0] ?? undefined) : undefined,
  );
  made.anchors = parents.map((parent) => parent?.anchors ?? parent?.owner);
  return wrap<T>(made);
}

function eachObject<T>(slot: number, make: (address: number) => Handle): T {
  const { address, shape, stride } = placeAt(slot + SHAPE);
  return address === 0 ? (null as T) : (nest(shape, stride, frame[slot], (at) => wrap(make(at))) as T);
}

/** An array that Fortran has handed over. Its elements are finalised one by one, and the last frees the memory. */
export function ownedArray<T>(slot: number, reshaped?: readonly number[]): T {
  const block = { address: frame[slot], remaining: sizeOf(placeAt(slot + SHAPE).shape) };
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
    const made = new Handle(typesByKind[frame[slot + 2]], address, frame[slot + 1], frame[slot + 3], owner, false);
    made.loan = loan;
    return made;
  };
  if (isArray) return frozen(eachObject<T>(slot, make));
  return frame[slot] === 0 ? (null as T) : wrap<T>(make(frame[slot]));
}

/** How C lays the objects of an array side by side: see `fbind_gather`. */
export const gatherings = ['read', 'write', 'move'] as const;
export type Gathering = (typeof gatherings)[number];

/** An array of objects on its way into Fortran. It travels as the list of their addresses. */
export class ObjectArray extends Operand {
  constructor(
    readonly handles: Handle[],
    shape: number[],
    site: string,
    readonly gathering: Gathering,
    source: unknown,
  ) {
    super(
      elements.float64,
      Float64Array.from(handles, ({ address }) => address),
      handles.length,
      shape,
      site,
      false,
      source,
    );
  }

  put(slot: number): Float64Array {
    const [first] = this.handles;
    for (const each of this.handles) each.check(this.site.replace(': ', ': an element of '));
    if (this.gathering === 'move') for (const each of this.handles) each.owner.disown();
    const data = this.packed(slot + SHAPE) as Float64Array;
    this.describe(slot + SHAPE);
    frame[slot] = first?.address ?? 0;
    frame[slot + 1] = first?.prototype ?? 0;
    frame[slot + 2] = gatherings.indexOf(this.gathering);
    frame[slot + SHAPE + ITEM] = first?.item ?? 0;
    return data;
  }

  get owners(): Owner[] {
    return this.handles.map(({ owner }) => owner);
  }

  /** A pointer to a gathered copy would dangle. */
  requireAdjacent(): this {
    const [first] = this.handles;
    if (this.handles.some(({ address }, i) => address !== first.address + i * first.item)) {
      throw new TypeError(
        `${this.site} must be an array that Fortran made, whole and in order, since Fortran may keep pointing to it`,
      );
    }
    return this;
  }

  override finish(): void {
    for (const each of this.handles) releaseTemporary(each);
  }
}

export function absentObjects(slot: number): undefined {
  putNothing(slot);
  frame[slot + SHAPE] = ABSENT;
}

/** `rank` is -1 for an elemental procedure, which takes any. */
export function objectArray(
  value: unknown,
  type: DerivedType,
  rank: number,
  site: string,
  gathering: Gathering,
  polymorphic: boolean,
): ObjectArray {
  const depth = rank < 0 ? depthOf(value) : rank;
  if (depth > 0 && !Array.isArray(value)) wrongType(site, `an array of ${type.name}`, value);
  const source = nestedSource(depth === 0 ? [value] : value, depth || 1, site);
  const each = site.replace(': ', ': each element of ');
  const handles: Handle[] = new Array(sizeOf(source.shape));
  source.each((item, index) => {
    let found = (gathering === 'write' ? handle : inputHandle)(item, type, each);
    if (!polymorphic && found.type !== type) wrongType(each, `a ${type.name}, and not of a type that extends it`, item);
    if (gathering === 'move' && !found.temporary) found = handleIn(clone(item as FortranObject)) as Handle;
    handles[index] = found;
  });
  const other = handles.find(({ prototype }) => prototype !== handles[0].prototype);
  if (other && polymorphic)
    throw new TypeError(
      `${site} must hold objects of one type, got a ${handles[0].type.name} and a ${other.type.name}`,
    );
  if (gathering === 'write' && new Set(handles.map(({ address }) => address)).size < handles.length) {
    outOfRange(site, 'hold each object once, since Fortran may write to them', 'one twice');
  }
  const made = new ObjectArray(handles, depth === 0 ? [] : source.shape, site, gathering, value);
  made.stride = columnMajor(made.shape as number[]);
  return made;
}

function handlesIn(value: unknown): Handle[] {
  if (value instanceof Handle) return [value];
  if (value instanceof ObjectArray) return value.handles;
  if (Array.isArray(value)) return value.flatMap(handlesIn);
  const found = handleIn(value);
  return found ? [found] : [];
}

function rememberRoot(value: unknown): void {
  const root = handleIn(value);
  if (!root?.isRoot || keptRoots.get(root.address)?.deref() === value) return;
  keptRoots.set(root.address, new WeakRef(value as object));
  const {
    address,
    owner: { allocation },
  } = root;
  allocation.onFreed = forgetter(address, allocation.onFreed);
}

/** Made apart from `rememberRoot`, so that it holds no object alive. */
function forgetter(address: number, earlier: (() => void) | undefined): () => void {
  return () => {
    earlier?.();
    keptRoots.delete(address);
  };
}

/**
 * Keeps an argument that Fortran may have stored alive: with each object among `holders`, or else with the package.
 * `replaces` is set where the argument's earlier value can no longer be reached.
 */
export function keep(value: unknown, holders: unknown[], site: string, replaces: boolean): void {
  const objects = handlesIn(value);
  const values: (Keepable | undefined)[] =
    objects.length > 0 ? objects.map(({ owner }) => owner) : [(value ?? undefined) as Keepable | undefined];
  for (const each of objects) each.temporary = false;
  rememberRoot(value);
  const keepers = handlesIn(holders);
  for (const [index, kept] of values.entries()) {
    for (const { owner, address } of keepers) {
      if (replaces) owner.keep(kept, `${site}@${address}#${index}`);
      else if (kept) owner.keep(kept);
    }
    if (keepers.length === 0)
      packageOwner.keep(kept, replaces || objects.length === 0 ? `${site}#${index}` : undefined);
  }
}

/** Fortran may have copied the pointers in `source` to any of `holders`, or else to a module's variable. */
export function passOn(source: Handle | ObjectArray | null | undefined, holders: unknown[]): void {
  if (!source || (source instanceof Handle && !source.owner.kept)) return;
  const keepers = holders.length > 0 ? handlesIn(holders).map(({ owner }) => owner) : [packageOwner];
  for (const { owner } of handlesIn(source)) for (const keeper of keepers) keeper.keepAllOf(owner);
}
