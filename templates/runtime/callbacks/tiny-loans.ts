/**
 * Lends a callback a vector of at most eight doubles, which travels in the frame both ways. This is the commonest
 * array of a callback, and its code is kept short, for V8 to inline.
 */
import { BYTES, INLINE } from '../../../src/frame.js';
import { isArrayLike } from '../arrays/sources.js';
import { readDoubles, writeDoubles } from '../arrays/vectors.js';
import { frame } from '../frame.js';
import { elements } from '../values/elements.js';
import type { Callback } from './callbacks.js';
import { borrow, dataFor, type Lending, type Loan } from './loans.js';

/** Matches the bytes of no record. */
const LENT = -1;

class TinyLoan {
  value: Float64Array;
  /** What it held when it was lent, where changes have to be told. */
  readonly lent: Float64Array;
  /** The bytes of a record that it can be lent for. */
  idleBytes: number = LENT;

  constructor(
    readonly size: number,
    private readonly callback: Callback,
    private readonly name: string,
  ) {
    this.value = new Float64Array(size);
    this.lent = new Float64Array(size);
  }

  get site(): string {
    return `${this.callback.site}'s ${this.name}`;
  }

  assign(value: unknown, site: string = this.site): void {
    if (value !== this.value) this.value = dataFor(value, elements.float64, [this.size], site) as Float64Array;
  }

  assignIfArray(value: unknown): void {
    if (isArrayLike(value)) this.assign(value);
  }

  isUnchanged(): boolean {
    const { value, lent } = this;
    for (let i = 0; i < lent.length; i++) if (!Object.is(value[i], lent[i])) return false;
    return true;
  }

  close(): void {
    this.idleBytes = 8 * this.size;
  }
}

type DoublesLoan = TinyLoan | Loan<Float64Array>;

function borrowAnew(callback: Callback, slot: number, name: string, lending: Lending): DoublesLoan {
  const size = frame[slot + BYTES] / 8;
  if (size === 0) return borrow(callback, slot, elements.float64, name, lending);
  const made = new TinyLoan(size | 0, callback, name);
  readDoubles(slot + INLINE, made.value);
  readDoubles(slot + INLINE, made.lent);
  callback.spares[slot + BYTES] = made;
  return made;
}

/** A longer vector gets an ordinary loan. */
export function borrowDoubles(callback: Callback, slot: number, name: string, lending: Lending): DoublesLoan {
  const bytesAt = slot + BYTES;
  const spare = callback.spares[bytesAt] as TinyLoan | undefined;
  // One that was detached has no length.
  if (spare !== undefined && spare.idleBytes === frame[bytesAt] && spare.value.length !== 0) {
    spare.idleBytes = LENT;
    readDoubles(slot + INLINE, spare.value);
    if (lending === 'write') readDoubles(slot + INLINE, spare.lent);
    return spare;
  }
  return borrowAnew(callback, slot, name, lending);
}

function wasDetached({ site }: TinyLoan): never {
  throw new RangeError(`${site} was detached`);
}

/** Closes a loan that the callback was to fill. */
export function returnDoubles(loan: DoublesLoan, slot: number): void {
  loan.close();
  if (!(loan instanceof TinyLoan)) return;
  const { value } = loan;
  if (value.length === 0) wasDetached(loan);
  frame[slot + BYTES] = -1;
  writeDoubles(slot + INLINE, value);
}

/** Closes a loan that the callback may have changed, and gives the vector back only if it has. */
export function returnChangedDoubles(loan: DoublesLoan, slot: number): void {
  if (loan instanceof TinyLoan && loan.isUnchanged()) {
    loan.close();
    frame[slot + BYTES] = 0;
  } else returnDoubles(loan, slot);
}
