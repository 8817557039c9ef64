/** An object by its public components: making one of them, and comparing by them. */
import { NDArray } from '../arrays/ndarray.js';
import { checkOptions } from '../calls/options.js';
import { type Handle, handleIn } from './handles.js';
import type { FortranObject } from './objects.js';
import type { DerivedType } from './types.js';

export type Fields = Record<string, unknown>;

/** Whether it is an object literal, of whatever realm. */
export function isPlain(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  if (value.constructor === Object) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The inherited ones too, as for the options of any call. */
export function keysOf(fields: object | undefined): string[] {
  const keys: string[] = [];
  for (const key in fields) keys.push(key);
  return keys;
}

export function refuseToCreate({ name, definition }: DerivedType): never {
  throw new TypeError(
    definition.opaque
      ? `${name} is opaque: only Fortran's own procedures can make one`
      : `${name} is abstract: make an object of a type that extends it`,
  );
}

function assignAsGiven(object: Fields, name: string, value: unknown): void {
  object[name] = value;
}

/** Sets components by name, as Fortran's structure constructor does. */
export function fromComponents(
  type: DerivedType,
  values: unknown,
  site: string,
  assign: (object: Fields, name: string, value: unknown, type: DerivedType, site: string) => void = assignAsGiven,
): FortranObject {
  const create = type.definition.create ?? refuseToCreate(type);
  if (values === undefined) return create();
  checkOptions(values, site, type.definition.components, 'component');
  const made = create();
  try {
    for (const name in values as Fields) {
      const value = (values as Fields)[name];
      if (value !== undefined) assign(made as unknown as Fields, name, value, type, site);
    }
  } catch (error) {
    handleIn(made)?.owner.dispose();
    throw error;
  }
  return made;
}

export function componentsOf(object: object, { type }: Handle): [string, unknown][] {
  return type.definition.components.map((name) => [name, Reflect.get(object, name)]);
}

/** Tells objects apart, where reading a pointer twice gives two of JavaScript's for one of Fortran's. */
export function identityOf({ type, address }: Handle): string {
  return `${type.definition.kind}@${address}`;
}

/** A copy in plain data. Pointers that make a cycle make the same cycle in it, which a comparison can then see. */
export function comparable(value: unknown, seen: Map<string, Fields>): unknown {
  if (Array.isArray(value)) return value.map((item) => comparable(item, seen));
  if (value instanceof NDArray) return { shape: value.shape, values: value.toArray() };
  const handle = handleIn(value);
  if (!handle) return value;
  if (!handle.alive) return '<disposed>';
  const known = seen.get(identityOf(handle));
  if (known) return known;
  const copy: Fields = Object.defineProperty({}, Symbol.toStringTag, { value: handle.type.name });
  seen.set(identityOf(handle), copy);
  for (const [name, each] of componentsOf(value as object, handle)) copy[name] = comparable(each, seen);
  return copy;
}
