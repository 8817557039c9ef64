/** Derived types as classes. */
import { IS_FORTRAN_OBJECT } from '../calls/options.js';
import { type DisposeKey, disposeKey } from '../dispose-key.js';
import { wrongType } from '../errors.js';
import { comparable, componentsOf, isPlain, refuseToCreate } from './components.js';
import { Handle, HandleHolder, handleIn } from './handles.js';
import { fromJSON, fromTypedJSON, jsonOf, TYPE_KEY } from './json.js';
import { type DerivedType, isGenerated, typeOfClass } from './types.js';

export { fromComponents, isPlain } from './components.js';
export { changeable, Handle, handle, handleIn, readOnly, wrap } from './handles.js';
export { DerivedType, defineType, type TypeDefinition, typesByKind } from './types.js';

const isObjects = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(isObjects) : handleIn(value) !== undefined;

/** A constructor may have other outputs beside the object. An elemental one gives an array of them for arrays. */
function objectAmong(outputs: unknown, site: string): FortranObject {
  const made = isObjects(outputs) ? outputs : Object.values(outputs ?? {}).find(isObjects);
  if (!made) throw new TypeError(`${site}: Fortran's constructor gave no object`);
  return made as FortranObject;
}

/** Why the arguments of `new` are not an object of components, if they are not. */
function faultAsComponents(type: DerivedType, values: unknown[]): string | undefined {
  const [first] = values;
  if (values.length > 1 || (first !== undefined && !isPlain(first)))
    return 'takes one object of components, or nothing';
  const unknown = first && Object.keys(first).find((name) => !type.definition.components.includes(name));
  return unknown === undefined ? undefined : `has no component '${unknown}'`;
}

function construct(type: DerivedType, values: unknown[]): FortranObject {
  const { constructors, components, create, opaque } = type.definition;
  if (opaque) refuseToCreate(type);
  const { site } = type;
  const first = values.length > 0 ? values[0] : undefined;
  if (values.length === 1 && isPlain(first) && TYPE_KEY in first) return fromTypedJSON(type, first, site);
  if (constructors) {
    const chosen = constructors.find(...values);
    if (chosen) return objectAmong(chosen(...values), site);
    const fault = faultAsComponents(type, values);
    const signature = `${site}(${components.length > 0 ? `{ ${components.join(', ')} }` : ''})`;
    if (fault) constructors.refuse(values, create && { signature, fault });
  }
  if (values.length > 1 && create)
    throw new TypeError(`${site} takes one object with its components, got ${values.length} arguments`);
  return fromJSON(type, first, site);
}

/**
 * Deep equality, Node's and that of test frameworks, sees only an object's own enumerable properties. An accessor for
 * each component would make a large type slow to create, so this one stands for them all.
 */
const COMPONENTS_KEY = '[components]';
function allComponents(this: object): unknown {
  return handleIn(this) && comparable(this, new Map());
}

/** It does what `Object.defineProperty` would, in a third of the time. */
const defineGetter = Reflect.get(Object.prototype, '__defineGetter__') as (key: string, get: () => unknown) => void;

/** What every class of a derived type extends. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the method is defined below, under a key that old hosts lack
export class FortranObject extends HandleHolder {
  // biome-ignore lint/correctness/noUnreachableSuper: an object that is made elsewhere is returned in place of `this`
  constructor(...values: unknown[]) {
    let handle = values.length === 1 && values[0] instanceof Handle ? values[0] : undefined;
    if (handle === undefined) {
      const type = typeOfClass(new.target) ?? wrongType('new: the class', 'that of a derived type', new.target);
      const made = construct(type, values);
      // biome-ignore lint/correctness/noConstructorReturn: Fortran's constructor may give an object of an extended type
      if (new.target === type.Class || isGenerated(new.target)) return made;
      handle =
        handleIn(made) ??
        wrongType(
          `new ${new.target.name}: each argument`,
          'a scalar, for a class of your own',
          values.find(Array.isArray),
        );
    }
    super(handle);
    const { definition, Class } = handle.type;
    if (definition.components.length > 0) defineGetter.call(this, COMPONENTS_KEY, allComponents);
    // A misspelt component throws, unless the class is the user's own and has fields to add.
    if (new.target === Class) Object.seal(this);
  }

  /** Test frameworks call it with no `inspect`, and show what it gives themselves. */
  [Symbol.for('nodejs.util.inspect.custom')](
    depth: number,
    options: object,
    inspect?: (value: unknown, options: object) => string,
  ): unknown {
    const handle = handleIn(this);
    if (!handle?.alive) return `${this.constructor.name} <${handle ? 'disposed' : 'prototype'}>`;
    if (depth < 0) return `[${handle.type.name}]`;
    const components = Object.fromEntries(componentsOf(this, handle));
    return inspect ? `${handle.type.name} ${inspect(components, { ...options, depth })}` : components;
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
  const { name, definition, Class } = source.type;
  if (!definition.clone) throw new TypeError(`${name} is opaque: only Fortran's own procedures can copy one`);
  const made = definition.clone(value);
  const handle = handleIn(made) as Handle;
  handle.owner.keepAllOf(source.owner);
  return Object.getPrototypeOf(made) === Object.getPrototypeOf(value)
    ? (made as T)
    : (Reflect.construct(Class, [handle], value.constructor) as T);
}

export function toJSON(value: FortranObject): Record<string, unknown> {
  return jsonOf(value, ownHandle(value, 'toJSON: this'));
}

/**
 * Gives a class whose binding is named `then` that name beside `then_`. A promise that is resolved with such an object
 * calls it with two functions, and has to be shown an object that has none.
 */
export function provideThen({ prototype }: { prototype: { then_: (...values: never[]) => unknown } }): void {
  let isHidden = false;
  function then(this: typeof prototype, ...values: never[]): unknown {
    const [resolve, reject] = values as unknown[];
    if (values.length !== 2 || !isResolver(resolve) || !isResolver(reject)) return this.then_(...values);
    isHidden = true;
    try {
      return resolve(this);
    } finally {
      isHidden = false;
    }
  }
  Object.defineProperty(prototype, 'then', { get: () => (isHidden ? undefined : then), configurable: true });
}

/** The engine's own functions for settling a promise have no name and no source. */
function isResolver(value: unknown): value is (value: unknown) => unknown {
  return typeof value === 'function' && value.name === '' && String(value).includes('[native code]');
}
