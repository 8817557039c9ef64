/** Where each object is, and the checks of an argument that has to be one. */
import { OBJECT_PROTOTYPE } from '../../../src/frame.js';
import { Region } from '../arrays/regions.js';
import type { Shown } from '../arrays/views.js';
import { show, wrongType } from '../errors.js';
import { frame } from '../frame.js';
import type { Owner } from './lifetimes.js';
import type { Parts } from './references.js';
import type { DerivedType } from './types.js';

const UNWATCHED = new Region();

/** Where an object is. A root is one that JavaScript owns; any other refers into memory of its owner's or Fortran's. */
export class Handle {
  /** What stands for it in JavaScript. */
  object: object | undefined = undefined;
  region: Region = UNWATCHED;
  /** Other objects that it may point into. */
  anchors: unknown = undefined;
  /** Made of a plain object, for one call. */
  temporary = false;
  /** Set for a constant or a protected variable, and for their parts. */
  readOnly = false;
  /** Set for an object that a callback borrows, whose views end with it. */
  loan: Region | undefined = undefined;
  /** What its derived components, and its array components, gave when they were last read. */
  parts: Parts | undefined = undefined;
  views: Shown[] | undefined = undefined;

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

  /** As for an array of objects: the one at an address. */
  objectAt(address: number): Handle | undefined {
    return this.address === address ? this : undefined;
  }
}

function refuseDead(handle: Handle, site: string): never {
  const state =
    handle.isRoot && handle.region.alive ? 'has been disposed of' : 'is gone, with the memory that it referred to';
  throw new TypeError(`${site} is a ${handle.type.name} that ${state}`);
}

/** The class below replaces it. A package that is linked without that class has no objects. */
export let handleIn: (value: unknown) => Handle | undefined = () => undefined;

/** Holds the handle where no user's code can reach or forge it. */
export class HandleHolder {
  readonly #handle: Handle;

  static {
    // With many classes, `#handle in value` costs as much again as reading it.
    handleIn = (value) => {
      try {
        return value instanceof HandleHolder ? value.#handle : undefined;
      } catch {
        return undefined;
      }
    };
  }

  constructor(handle: Handle) {
    this.#handle = handle;
    handle.object = this;
  }
}

/** The object that stands for a handle, which is made if there is none. */
export function wrap<T>(handle: Handle): T {
  return (handle.object as T) ?? new (handle.type.Class as unknown as new (handle: Handle) => T)(handle);
}

/** The handle of an argument of `type`, or of a type that extends it. */
export function handle(value: unknown, type: DerivedType, site: string): Handle {
  const found = handleIn(value);
  return found?.type.is(type) ? found : refuseClass(value, type, site);
}

function refuseClass(value: unknown, type: DerivedType, site: string): never {
  if (!show(value).endsWith(` ${type.name}`)) wrongType(site, `a ${type.name}`, value);
  const origin = handleIn(value) ? 'another module' : 'outside this package';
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
