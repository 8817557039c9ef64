/** The steps of a call. Each kind of value has its own, and each printer says what they are in its language. */
import type { Expression } from '../../tree/expression.js';
import type { Procedure } from '../../tree/nodes.js';
import type { Callback, Parameter, Slot } from './call.js';
import type { Formula } from './formula.js';
import type { Callable, Class } from './package.js';
import type { IntrinsicType, ScalarType } from './types.js';

type Step<Op extends string, Fields = unknown> = { op: Op; parameter: Parameter } & Fields;
type Transfer<Op extends string, Fields = unknown> = Step<Op, { slot: Slot } & Fields>;

/** How a caller's array is taken. See modes.ts in the runtime. */
export type Mode = 'write' | 'fill' | 'strided' | 'shaped' | 'storage' | 'loose' | 'lasting';

/** The elements of an array. Strings have the `length` of a formula, or of the longest that was given. */
export interface Elements {
  type: IntrinsicType;
  length?: Formula | 'longest';
  /** It takes the first letter of a word. */
  isLetter?: boolean;
}

export interface Extents {
  /** Unset where it is assumed. */
  extents: (Formula | undefined)[];
  /** Whether the caller's array may be larger, along each axis. */
  mayExceed: Formula[];
}

export type Preparing =
  | { op: 'check'; site: string; test: Formula; text: string }
  /** Finds the one shape of an elemental call's arrays. */
  | { op: 'match-shapes'; arrays: Parameter[] }
  /** Whether an optional output is asked for. */
  | Step<'check-wanted'>
  /** What is assigned to an allocatable or a pointer: null reaches Fortran as an absent argument. */
  | Step<'accept-null'>
  /** `fallback` stands in for what the caller leaves out. */
  | Step<'check-scalar', { type: ScalarType; fallback?: Formula }>
  | Step<'check-text', { isLetter: boolean; fallback?: Formula }>
  /** Its length, which is its own where that is unset. */
  | Step<'measure-text', { length?: Formula }>
  | Step<'choose-elements', { elements: Elements; initial?: Formula }>
  /** `made` is the new array that stands in where the caller gives none. */
  | Step<'read-array', { modes: Mode[]; made?: { shape: Formula[] | 'common'; initial?: Formula } }>
  /** With `narrows`, the array is cut to just its declared extents. */
  | Step<'fit-array', Extents & { narrows: boolean }>
  /** A variable that never moves gives the view that it gave before, with no call. */
  | Step<'recall-view'>
  | Step<'check-last-extent', { actual: Formula; least: Formula }>
  | Step<'detach-array', { flag: string; site: string; byDefault: boolean }>
  | Step<'align-array', { bytes: number }>
  | Step<'order-by-rows'>
  | Step<'read-object', { of: Class; as: 'input' | 'plain-input' | 'allocatable' | 'pointer'; changes: boolean }>
  | Step<'new-object', { of: Class }>
  | Step<'read-objects', { of: Class; gathering: 'read' | 'write' | 'move'; mustBeAdjacent: boolean }>
  | Step<'shape-objects', { shape: Formula[] }>
  | Step<'read-any'>
  /** Checks the extents of an array of objects, or of `class(*)`. */
  | Step<'fit-values', Extents>
  /** A function or a pointer, for a `c_funptr`. */
  | Step<'read-address', { callback: Callback; mayBeStored: boolean }>
  | Step<'read-function', { callback: Callback; mayBeStored: boolean; mayBeDirect: boolean }>;

/** `flag` tells an argument that was left out from one that is null. */
type Flagged = { flag?: Slot };

export type Sending =
  | Transfer<'put-flag', { test: 'present' | 'given' }>
  | { op: 'put-count'; slot: Slot }
  /** Unless it `hasValue`, it is only a place for an output. */
  | Transfer<'put-scalar', { type: ScalarType; hasValue: boolean }>
  | Transfer<'pass-text', { room: number }>
  /** A tiny one may travel in the frame, always or `if-new`. With `described`, the record has its shape. */
  | Transfer<'pass-array', { inlines: boolean | 'if-new'; described: boolean }>
  /** An allocatable or a pointer, which gets memory of Fortran's own. */
  | Transfer<'pass-allocatable', Flagged & { hasValue: boolean; hasLength: boolean }>
  /** `lengths` are the length parameters that the shim is to check, or to make the object with. */
  | Transfer<'pass-object', Flagged & { hasValue: boolean; lengths?: Record<string, Expression> }>
  | Transfer<'pass-objects', Flagged & { hasValue: boolean }>
  | Transfer<'make-objects'>
  | Transfer<'pass-any', Flagged & { hasValue: boolean }>
  /** The shim's pointer is `declared` with the whole interface, with the type of its result, or with neither. */
  | Transfer<'pass-function', Flagged & { hasValue: boolean; declared?: Procedure; isExact: boolean }>
  | Transfer<'pass-address', Flagged>
  | Transfer<'bind-external', { index: number }>;

/** A procedure that JavaScript gets: `caller` calls it, unless it is a function of JavaScript's own. */
export interface Handed {
  callback?: Callback;
  caller: Callable;
}

/**
 * What an object is to JavaScript: the caller's `same` one, `owned` by it, the `target` of a pointer, a `reference`
 * into a variable, or whatever an allocatable holds once it may have been `reallocated`.
 */
export type Ownership = 'same' | 'owned' | 'target' | 'reference' | 'reallocated';

interface Objects {
  ownership: Ownership;
  /** The objects that it may lie in. */
  parents: Parameter[];
  isReadOnly: boolean;
}

export type Receiving =
  | Transfer<'take-scalar', { scalar: ScalarType; isFrozen: boolean }>
  | Transfer<'take-text'>
  /** The array that was passed. */
  | Transfer<'take-array'>
  /** A copy that Fortran hands over. */
  | Transfer<'take-copy', { as: 'text' | 'array' | 'list'; isFrozen: boolean }>
  /** A view of a variable. One that `mayMove` is looked at after every call. */
  | Transfer<'take-view', { parent?: Parameter; mayMove: boolean }>
  | Transfer<'take-object', Objects>
  | Transfer<'take-objects', Objects>
  | Transfer<'take-any', Objects>
  /** `self` is the object through which a pointer is called. */
  | Transfer<'take-function', Handed & { isPointer: boolean; self?: Parameter }>;

export type Held = 'array' | 'object' | 'objects' | 'any' | 'function';

export type Settling =
  /** Shows the change to a scalar that came in a typed array. */
  | Transfer<'rebox', { type: ScalarType }>
  /** Fortran may point to it, so it lives as long as the `holders`, or else as the package. */
  | Step<'keep', { held: Held; holders: Parameter[]; replaces: boolean }>
  /** Fortran may have copied the object's pointers to the `holders`. */
  | Step<'pass-on', { holders: Parameter[] }>
  | Step<'release', { held: Held | 'text' }>
  /** Lets a callback be given the caller's own object. */
  | Step<'show-to-callbacks', { held: Held }>;

export type Lending =
  | Transfer<'lend-scalar', { scalar: ScalarType; flag?: Slot }>
  /**
   * A copy that the function may `write` goes back if it changed, and one that it is to `fill` always. The last extent
   * of one that `isMeasured` is found from the caller's own arrays.
   */
  | Transfer<'lend-array', { access: 'read' | 'write' | 'fill' | 'shared'; mayInline: boolean; isMeasured: boolean }>
  | Transfer<'lend-objects'>
  | Transfer<'lend-any'>
  | Transfer<'lend-function', Handed>;

/** `name` is its key. One that is not `required` is set only if the function gives it, as `flag` then says. */
export type Returning = { name: string; required: boolean } & (
  | Transfer<'return-scalar', { scalar: ScalarType; flag?: Slot }>
  | Transfer<'return-array'>
  | Transfer<'return-allocatable', { flag: Slot }>
  | Transfer<'return-object', { of: Class }>
);

export type AnyStep = Preparing | Sending | Receiving | Settling | Lending | Returning;

/** For a printer: what it does for each of some steps. */
export type Handlers<Steps extends { op: string }, Scope, Result = void> = {
  [Op in Steps['op']]: (step: Extract<Steps, { op: Op }>, scope: Scope) => Result;
};

export function handle<Steps extends { op: string }, Scope, Result>(
  handlers: Handlers<Steps, Scope, Result>,
  step: Steps,
  scope: Scope,
): Result {
  return (handlers[step.op as Steps['op']] as (step: Steps, scope: Scope) => Result)(step, scope);
}

/** The steps with these names. */
export type Named<Op extends AnyStep['op']> = Extract<AnyStep, { op: Op }>;
