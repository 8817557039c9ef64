/** Describes a package's exports, so that the caller can make stand-ins for them without loading it. */
import type { ClassOutline, Outline } from '../protocol.js';

type Constructor = { name: string; prototype: object };

const isClass = (value: unknown): value is Constructor =>
  typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;

/** A module, a common block, or the parts of an object of a private type. */
export const isNamespace = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, Symbol.for('nodejs.util.inspect.custom'));

/** A method named `then` would make a handle look like a promise, and is `then_` too. */
const NOT_MEMBERS = ['constructor', 'then'];

export class Outliner {
  readonly #numbers = new Map<unknown, number>();
  #untold: ClassOutline[] = [];

  /** The names of `owner` that `keys` gives, with no getter run. */
  members(owner: object, keys: string[] = Object.keys(owner)): Record<string, Outline> {
    return Object.fromEntries(keys.map((key) => [key, this.#outline(Object.getOwnPropertyDescriptor(owner, key))]));
  }

  numberOf(Class: Constructor): number {
    const known = this.#numbers.get(Class);
    if (known !== undefined) return known;
    const base: unknown = Object.getPrototypeOf(Class);
    const parent = isClass(base) ? this.numberOf(base) : undefined;
    const namesOf = (owner: object): string[] =>
      Object.getOwnPropertyNames(Class === Object ? {} : owner).filter((key) => !NOT_MEMBERS.includes(key));
    const statics = namesOf(Class).filter((key) => typeof Reflect.get(Class, key) === 'function');
    this.#untold.push({
      name: Class.name,
      parent,
      members: this.members(Class.prototype, namesOf(Class.prototype)),
      statics: this.members(Class, statics),
    });
    this.#numbers.set(Class, this.#numbers.size);
    return this.#numbers.size - 1;
  }

  takeUntold(): ClassOutline[] | undefined {
    const untold = this.#untold;
    if (untold.length === 0) return undefined;
    this.#untold = [];
    return untold;
  }

  #outline({ value }: PropertyDescriptor = {}): Outline {
    if (isClass(value)) return this.numberOf(value);
    if (typeof value === 'function') return 'function';
    return isNamespace(value) ? this.members(value) : 'property';
  }
}
