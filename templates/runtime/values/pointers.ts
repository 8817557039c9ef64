import { wrongType } from '../errors.js';
import { host } from '../host.js';
import { Element, elementOfStorage, type TypedArray } from './elements.js';

/** A `type(c_ptr)` or a `type(c_funptr)` that Fortran returned. It can only be passed back. */
export class CPointer {
  declare private readonly opaque: never;
}

const addresses = new WeakMap<object, bigint>();

export const pointer: Element = new Element(
  'pointer',
  8,
  BigUint64Array,
  1,
  undefined,
  false,
  (data, index) => {
    if (data[index] === 0n) return null;
    const made = Object.freeze(new CPointer());
    addresses.set(made, data[index] as bigint);
    return made;
  },
  (data, index, value, site) => {
    if (value === null) data[index] = 0n;
    else if (elementOfStorage(value)) data[index] = BigInt(host.addressOf(value as TypedArray));
    else data[index] = addresses.get(value as object) ?? wrongType(site, 'a pointer, a typed array or null', value);
  },
);
