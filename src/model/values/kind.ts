/** What each kind of value provides. */
import type { CallbackDraft } from '../calls/callback.js';
import type { Draft } from '../calls/draft.js';
import type { Parameter } from '../data/call.js';
import type { Held } from '../data/steps.js';
import type { ApiType, Pattern } from '../data/types.js';

/** One argument or result of a call, as JavaScript sees it. */
export interface Value {
  accepts: ApiType;
  returns: ApiType;
  /** For an output that is the caller's own array, if the caller supplies one. */
  supplied?: ApiType;
  pattern: Pattern;
  /** Lower comes first among overloads, as it wins in a call. */
  preference: number;
  /** What JavaScript has to keep alive, where Fortran may store a pointer to it. */
  held?: Held;
}

/** One argument or result of a callback. */
export interface Lent {
  /** What the function gets, and what it may return for it. */
  gets: ApiType;
  returns: ApiType;
  /** The keys that a plain object has, where one may be the value itself. */
  keys?: string[];
  /** Adds the step that hands it to the function. */
  lend(): void;
  /** Adds the step that takes it from the function. Unset where it can only be changed in place. */
  take?(name: string, required: boolean): void;
}

/** All about one kind of value. The first kind that claims a parameter has it. */
export interface ValueKind {
  claims(parameter: Parameter): boolean;
  /** Adds the slots and steps that pass it to Fortran, or bring it back. */
  describe(parameter: Parameter, draft: Draft): Value;
  /** The same for a callback. */
  reverse(parameter: Parameter, draft: CallbackDraft): Lent;
}

export function patternOf({ rank, nullable, writable, allocated }: Parameter, takes: Partial<Pattern>): Pattern {
  return allocated ? { is: 'anything', rank: -1 } : { ...takes, rank, writable, nullable };
}

/** Fortran has a function allocate its result, so that is not null, as a variable may be. */
export function mayComeBackNull({ nullable, isResult, variable }: Parameter, draft: Draft): boolean {
  return nullable && !(isResult && !draft.isAccessor && variable.attributes.has('allocatable'));
}
