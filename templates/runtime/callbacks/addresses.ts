/** What a `type(c_funptr)` takes, where Fortran calls through it. */
import { wrongType } from '../errors.js';
import type { Keepable } from '../objects/lifetimes.js';
import { elementOfStorage } from '../values/elements.js';
import { CPointer, pointer } from '../values/pointers.js';
import { type Callback, callback, type Signature } from './callbacks.js';

/** A pointer that is passed where a callback could be. It holds what it was made from, which may be a typed array. */
class Address implements Keepable {
  private readonly bits = new BigUint64Array(1);

  constructor(
    readonly source: unknown,
    site: string,
  ) {
    pointer.write(this.bits, 0, source, site);
  }

  /** A frame holds an address negated. */
  open(): number {
    return -Number(this.bits[0]);
  }

  close(): void {}

  keptBy(): void {}
}

export function callbackOrAddress(
  value: unknown,
  signature: Signature,
  site: string,
  mayBeStored: boolean,
): Callback | Address {
  if (typeof value === 'function') return callback(value, signature, site, mayBeStored);
  const isAddress = value === null || value instanceof CPointer || elementOfStorage(value);
  return isAddress ? new Address(value, site) : wrongType(site, 'a function, a pointer or null', value);
}
