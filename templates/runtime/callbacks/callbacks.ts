/** JavaScript functions that Fortran calls. Each has a stub of native/runtime/stubs.c, which is its address. */
import { BRIDGE, CALLBACK_LIMIT, NO_MORE, ON_CALLBACK, ROUTINE } from '../../../src/frame.js';
import { inContextOf } from '../calls/jobs.js';
import { holdThrown, wrongType } from '../errors.js';
import { activity, frame, frame64 } from '../frame.js';
import { host } from '../host.js';
import type { Keepable } from '../objects/lifetimes.js';
import type { CopyLoan } from './copy-loans.js';
import type { Loan } from './loans.js';
import { endViewsOfOthers, standingViews } from './standing-views.js';

export type Callable = (...values: never[]) => unknown;

/** One interface of callbacks. */
export interface Signature {
  /** The number of its Fortran trampoline. */
  trampoline: number;
  /** All that the function may set by name, and those that it must. */
  outputs: string[];
  required: string[];
  /** The output that it may return as it is. `keys` are those of such a value, where that can be a plain object. */
  bare?: { name: string; keys?: string[] };
  /** By their slots: the arrays that were lent last, and the copies that may serve again. */
  loans: (Loan | undefined)[];
  spares: CopyLoan[][];
  /** Reads the frame, calls the function, and writes the frame. */
  adapt(callback: Callback): void;
  /** The package's own procedures that fit it, each with the call that gives its address. */
  fitting?: () => [Callable, () => number][];
}

/** The stubs of this thread. One that only objects hold is weak, since its function may refer to those objects. */
const active: (Callback | undefined)[] = [];
const stored = new Map<number, WeakRef<Callback>>();

const collected = new FinalizationRegistry<number>((stub) => {
  stored.delete(stub);
  host.release(stub);
});

export class Callback implements Keepable {
  /** What the frame gets: the stub's number plus one, or the negated address of a Fortran procedure. */
  number = 0;
  readonly resultSite: string;
  private calls = 0;
  private keepers = 0;

  constructor(
    readonly callee: (...values: unknown[]) => unknown,
    readonly signature: Signature,
    readonly site: string,
  ) {
    this.resultSite = `${site}'s result`;
  }

  /** How a message names one of its outputs. */
  siteOf(output: string): string {
    return `${this.site}'s ${output}`;
  }

  /** Gives it an address for a call. Nothing may come between this and the call that could throw. */
  open(): number {
    if (this.number < 0) return this.number;
    if (this.number === 0) this.number = host.reserve(this.signature.trampoline) + 1;
    if (this.number === 0) {
      throw new RangeError(
        `${this.site} cannot be passed: Fortran already holds ${CALLBACK_LIMIT} callbacks, the most that a package can. Dispose of objects that store them.`,
      );
    }
    this.calls++;
    active[this.number - 1] = this;
    return this.number;
  }

  close(): void {
    if (this.calls === 0 || --this.calls > 0) return;
    active[this.number - 1] = undefined;
    this.releaseIfUnused();
  }

  keptBy(): void {
    if (this.number <= 0 || this.keepers++ > 0 || stored.has(this.number - 1)) return;
    stored.set(this.number - 1, new WeakRef(this));
    collected.register(this, this.number - 1, this);
  }

  droppedBy(): void {
    if (this.keepers > 0) this.keepers--;
    this.releaseIfUnused();
  }

  private releaseIfUnused(): void {
    if (this.calls > 0 || this.keepers > 0 || this.number <= 0) return;
    if (stored.size > 0 && stored.delete(this.number - 1)) collected.unregister(this);
    host.release(this.number - 1);
    this.number = 0;
  }
}

const ownProcedures = new Set<unknown>();
/** One for each time that the wrappers were imported. */
const unreadLists: (() => Callable[])[] = [];
const fitting = new Map<Signature, Map<unknown, () => number>>();

/** Lists the package's wrappers, once a callback is first passed. */
export function listProcedures(list: () => Callable[]): void {
  unreadLists.push(list);
}

/** The functions that stand for an address which Fortran handed over. */
const handed = new WeakMap<object, { number: number; signature: Signature }>();

function addressOf(value: unknown, signature: Signature, site: string): number | undefined {
  const known = handed.get(value as object);
  if (known?.signature === signature) return known.number;
  while (unreadLists.length > 0) for (const each of unreadLists.pop()?.() ?? []) ownProcedures.add(each);
  if (!ownProcedures.has(value)) return undefined;
  if (!fitting.has(signature)) fitting.set(signature, new Map(signature.fitting?.()));
  const address = fitting.get(signature)?.get(value);
  if (!address)
    throw new TypeError(
      `${site} cannot be the Fortran procedure ${(value as Callable).name}, whose arguments do not fit its interface`,
    );
  return address();
}

/** The callbacks of each function that Fortran may store, so that giving one again takes no new stub. */
const storable = new WeakMap<object, Callback[]>();

/** A wrapped procedure is called directly, where `direct` allows. */
export function callback(
  value: unknown,
  signature: Signature,
  site: string,
  mayBeStored: boolean,
  direct = true,
): Callback {
  if (typeof value !== 'function') wrongType(site, 'a function', value);
  const earlier = mayBeStored
    ? storable.get(value)?.find((each) => each.signature === signature && each.site === site)
    : undefined;
  if (earlier) return earlier;
  const made = new Callback(value as () => unknown, signature, site);
  if (direct) made.number = addressOf(value, signature, site) ?? 0;
  if (mayBeStored) storable.set(value, [...(storable.get(value) ?? []), made]);
  return made;
}

/** The function that a procedure pointer stands for: the caller's own, or else `through`, which calls the pointer. */
export function pointedTo<T>(number: number, signature: Signature | undefined, through: T): T | null {
  if (number === 0) return null;
  if (!signature) return through;
  const given = number > 0 ? (active[number - 1] ?? stored.get(number - 1)?.deref())?.callee : undefined;
  // Asking for an address is a call, which would overwrite a result that is still to be read.
  const saved = frame64[ROUTINE + 1];
  const own = given ?? signature.fitting?.().find(([, address]) => address() === number)?.[0];
  frame64[ROUTINE + 1] = saved;
  return (own ?? through) as T;
}

/** The function for a procedure that Fortran handed over. `caller` calls the procedure that it is given first. */
export function procedureAt<T>(number: number, signature: Signature, caller: Callable): T {
  const made = (...values: unknown[]): unknown => (caller as (...values: unknown[]) => unknown)(made, ...values);
  if (number < 0) handed.set(made, { number, signature });
  const found = pointedTo(number, signature, made);
  if (found === made && number > 0) throw new TypeError('Fortran gave a callback that is gone');
  return found as T;
}

const externals: (Callback | undefined)[] = [];

export function external<T>(index: number): T | undefined {
  return externals[index]?.callee as T | undefined;
}

/** Sets the function behind an external that the package itself defines. It is never called directly. */
export function setExternal(index: number, value: unknown, signature: Signature, site: string): void {
  if (value !== undefined && value !== null && typeof value !== 'function') wrongType(site, 'a function', value);
  const made = value ? new Callback(value as () => unknown, signature, site) : undefined;
  host.setExternal(index, made?.open() ?? 0);
  externals[index]?.close();
  externals[index] = made;
}

let bridge: (() => void) | undefined;
let callbacks = 0;

export function serveBridge(handler: () => void): void {
  bridge = handler;
  host.expectCallbacks();
}

function dispatchRare(stub: number): void {
  const found = stored.get(stub)?.deref();
  if (found) found.signature.adapt(found);
  else if (stub === BRIDGE && bridge) bridge();
  else throw new TypeError('Fortran called a callback that is gone');
}

const { proceed } = host;

/**
 * Leaves in the first slot: 0, or the token of what the function threw. The Fortran of a synchronous call then goes on
 * inside `proceed`, which comes back with its next callback.
 */
function serve(isSynchronous: boolean): void {
  const outer = activity.callback;
  activity.depth++;
  try {
    do {
      activity.callback = ++callbacks;
      try {
        const stub = frame[ROUTINE] | 0;
        const found = stub >= 0 ? active[stub] : undefined;
        if (standingViews.length > 0) endViewsOfOthers(found?.signature);
        if (found !== undefined) found.signature.adapt(found);
        else dispatchRare(stub);
        frame[ROUTINE] = 0;
      } catch (error) {
        frame[ROUTINE] = holdThrown(error);
      }
      if (!isSynchronous) return;
      proceed();
    } while (frame[ROUTINE] !== NO_MORE);
  } finally {
    activity.depth--;
    activity.callback = outer;
    if (standingViews.length > 0) endViewsOfOthers(undefined);
  }
}

host.listen(ON_CALLBACK, (job) => {
  if (job === 0) serve(true);
  else inContextOf(job, () => serve(false));
});
