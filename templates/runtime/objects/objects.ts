/** Derived types as classes. */
import { OBJECT_PROTOTYPE } from '../../../src/frame.js';
import { Region } from '../arrays/regions.js';
import { checkOptions, IS_FORTRAN_OBJECT } from '../calls/options.js';
import { type DisposeKey, disposeKey } from '../dispose-key.js';
import { show, wrongType } from '../errors.js';
import { frame } from '../frame.js';
import type { Owner } from './lifetimes.js';

type Class = abstract new (...values: never[]) => FortranObject;

export interface TypeDefinition {
  /** The number by which Fortran reports this class. */
  kind: number;
  /** The routine that finalises one. */
  destroyer: number;
  /** Its public components, the inherited ones too. */
  components: string[];
  /** Unset for an abstract type. */
  create?: () => FortranObject;
  clone: (source: Handle) => FortranObject;
  /** Its generic constructor, or the routines named by `--constructor`. */
  constructors?: { tryCall(values: unknown[]): object | null | undefined; refuse(values: unknown[]): never };
  /** Whether a plain object will do as an input. */
  plain?: boolean;
}

export class DerivedType {
  /** From the root of the hierarchy down to this type. */
  readonly lineage: DerivedType[];
  readonly depth: number;

  constructor(
    readonly Class: Class,
    readonly name: string,
    readonly definition: TypeDefinition,
    parent: DerivedType | undefined,
  ) {
    this.lineage = [...(parent?.lineage ?? []), this];
    this.depth = this.lineage.length - 1;
  }
}

const typesByClass = new Map<unknown, DerivedType>();
export const typesByKind: DerivedType[] = [];

function typeOfClass(Class: unknown): DerivedType | undefined {
  return Class ? (typesByClass.get(Class) ?? typeOfClass(Object.getPrototypeOf(Class))) : undefined;
}

export function defineType(Class: Class, name: string, definition: TypeDefinition): DerivedType {
  const type = new DerivedType(Class, name, definition, typeOfClass(Class));
  Object.defineProperty(Class, 'name', { value: name });
  typesByClass.set(Class, type);
  typesByKind[definition.kind] = type;
  return type;
}

const UNWATCHED = new Region();

/** Where an object is. A root is one that JavaScript owns; any other refers into memory of its owner's or Fortran's. */
export class Handle {
  region: Region = UNWATCHED;
  /** Other objects that it may point into. */
  anchors: unknown = undefined;
  /** Made of a plain object, for one call. */
  temporary = false;
  /** Set for a constant or a protected variable, and for their parts. */
  readOnly = false;
  /** Set for an object that a callback borrows, whose views end with it. */
  loan: Region | undefined = undefined;

  constructor(
    readonly type: DerivedType,
    readonly address: number,
    readonly prototype: number,
    readonly item: number,
    readonly owner: Owner,
    readonly isRoot: boolean,
  ) {}

  get alive(): boolean {
    return this.owner.alive && this.region.alive;
  }

  check(site: string): void {
    if (!this.alive) refuseDead(this, site);
  }

  /** Writes the object's record. It is checked only now, since reading another argument may have disposed of it. */
  put(slot: number, site: string): void {
    this.check(site);
    frame[slot] = this.address;
    frame[slot + OBJECT_PROTOTYPE] = this.prototype;
  }
}

function refuseDead(handle: Handle, site: string): never {
  const state =
    handle.isRoot && handle.region.alive ? 'has been disposed of' : 'is gone, with the memory that it referred to';
  throw new TypeError(`${site} is a ${handle.type.name} that ${state}`);
}

export let handleIn: (value: unknown) => Handle | undefined;

/** Sets components by name, as Fortran's structure constructor does. */
export function fromComponents(type: DerivedType, values: unknown, site: string): FortranObject {
  const { create, components } = type.definition;
  if (!create) throw new TypeError(`${type.name} is abstract: make an object of a type that extends it`);
  checkOptions(values, site, components, 'component');
  const made = create();
  try {
    for (const [name, value] of Object.entries(values ?? {})) if (value !== undefined) Reflect.set(made, name, value);
  } catch (error) {
    handleIn(made)?.owner.dispose();
    throw error;
  }
  return made;
}

function construct(type: DerivedType, values: unknown[]): FortranObject {
  const { constructors, components } = type.definition;
  const made = constructors?.tryCall(values);
  if (made === null) throw new TypeError(`new ${type.name}: Fortran's constructor gave no object`);
  // A constructor may have other outputs beside the object.
  if (made) return (handleIn(made) ? made : Object.values(made).find(handleIn)) as FortranObject;
  const [first] = values;
  const byName =
    values.length <= 1 &&
    (first === undefined || (isPlain(first) && Object.keys(first).every((key) => components.includes(key))));
  if (constructors && !byName) constructors.refuse(values);
  if (values.length > 1)
    throw new TypeError(`new ${type.name} takes one object with its components, got ${values.length} arguments`);
  return fromComponents(type, first, `new ${type.name}`);
}

export function isPlain(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The components of an object and of those in it, for JSON. */
function snapshot(value: unknown, within: Set<string>): unknown {
  const handle = handleIn(value);
  if (Array.isArray(value)) return value.map((item) => snapshot(item, within));
  if (ArrayBuffer.isView(value)) return snapshot(Array.from(value as Float64Array), within);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (!handle)
    return typeof value === 'object' && value !== null && 'toArray' in value
      ? snapshot((value as { toArray(): unknown }).toArray(), within)
      : value;
  const identity = `${handle.type.name}@${handle.address}`;
  if (within.has(identity)) return '[Circular]';
  within.add(identity);
  const entries = handle.type.definition.components.map((name) => [
    name,
    snapshot(Reflect.get(value as object, name), within),
  ]);
  within.delete(identity);
  return Object.fromEntries(entries.filter(([, each]) => typeof each !== 'function'));
}

/** What every class of a derived type extends. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the method is defined below, under a key that old hosts lack
export class FortranObject {
  readonly #handle: Handle;

  static {
    handleIn = (value) => (typeof value === 'object' && value !== null && #handle in value ? value.#handle : undefined);
  }

  constructor(...values: unknown[]) {
    const type = typeOfClass(new.target) ?? wrongType('new: the class', 'that of a derived type', new.target);
    const made = values[0] instanceof Handle ? undefined : construct(type, values);
    this.#handle = (made ? handleIn(made) : values[0]) as Handle;
    // biome-ignore lint/correctness/noConstructorReturn: Fortran's constructor may give an object of an extended type
    if (made && new.target === type.Class) return made;
    // A misspelt component throws, unless the class is the user's own and has fields to add.
    if (new.target === type.Class) Object.preventExtensions(this);
  }

  [Symbol.for('nodejs.util.inspect.custom')](
    depth: number,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    const handle = handleIn(this);
    if (!handle?.alive) return `${this.constructor.name} <${handle ? 'disposed' : 'prototype'}>`;
    if (depth < 0) return `[${handle.type.name}]`;
    const components = Object.fromEntries(
      handle.type.definition.components.map((name) => [name, Reflect.get(this, name)]),
    );
    return `${handle.type.name} ${inspect(components, { ...options, depth })}`;
  }
}

export interface FortranObject extends Record<DisposeKey, () => void> {}

Object.defineProperty(FortranObject.prototype, IS_FORTRAN_OBJECT, { value: true });
Object.defineProperty(FortranObject.prototype, disposeKey, {
  value(this: FortranObject): void {
    dispose(this);
  },
});

function ownHandle(value: unknown, site: string): Handle {
  return handleIn(value) ?? wrongType(site, 'an object of a derived type', value);
}

// Generated classes have these three as methods, unless Fortran uses the name.

/** Only a root is freed: any other object belongs to its parent or to Fortran. */
export function dispose(value: FortranObject): void {
  const handle = ownHandle(value, 'dispose: this');
  if (handle.isRoot) handle.owner.dispose();
}

export function clone<T extends FortranObject>(value: T): T {
  const source = ownHandle(value, 'clone: this');
  const made = source.type.definition.clone(source);
  const handle = handleIn(made) as Handle;
  handle.owner.keepAllOf(source.owner);
  return Object.getPrototypeOf(made) === Object.getPrototypeOf(value)
    ? (made as T)
    : (Reflect.construct(source.type.Class, [handle], value.constructor) as T);
}

export function toJSON(value: FortranObject): Record<string, unknown> {
  return snapshot(value, new Set()) as Record<string, unknown>;
}

export function wrap<T>(handle: Handle): T {
  return new (handle.type.Class as unknown as new (handle: Handle) => T)(handle);
}

/** The handle of an argument of `type`, or of a type that extends it. */
export function handle(value: unknown, type: DerivedType, site: string): Handle {
  const found = handleIn(value);
  if (found !== undefined && (found.type === type || found.type.lineage[type.depth] === type)) return found;
  if (!show(value).endsWith(` ${type.name}`)) wrongType(site, `a ${type.name}`, value);
  const origin = found ? 'another module' : 'outside this package';
  throw new TypeError(`${site} must be a ${type.name}, got a different type of that name, from ${origin}`);
}

/** Marks the objects that a constant or a protected variable gives. */
export function readOnly<T>(value: T): T {
  const found = handleIn(value);
  if (found) found.readOnly = true;
  else if (Array.isArray(value)) Object.freeze(value).forEach(readOnly);
  return value;
}

/** For an argument that Fortran is declared to change. */
export function changeable(given: Handle, site: string): Handle {
  if (given.readOnly) throw new TypeError(`${site} is constant or protected, and cannot be changed; its clone() can`);
  return given;
}
