/** `class(*)`: a value whose JavaScript type decides its Fortran type. */
import { type Element, elementOfStorage, elements } from './elements.js';
import { wrongType } from './errors.js';
import { frame } from './frame.js';
import { type Access, array, shapedArray, single } from './inputs.js';
import { type Handle, handleIn } from './objects.js';
import type { Operand } from './operand.js';
import { given, textAt } from './results.js';
import { elementIn, isView } from './sources.js';
import { lengthOf, text } from './strings.js';

const { int8, int16, int32, int64, float32, float64, complex64, complex128, logical4 } = elements;

/** A tag is a place in this list; the next is for a string, and -1 for an object. The shims number them alike. */
const tagged = [int8, int16, int32, int64, float32, float64, complex64, complex128, logical4];
const OBJECT = -1;
/** The record of the object comes after the tag, and that of any other value after the object's. */
const [OBJECT_AT, VALUE_AT] = [2, 6];

function elementFor(value: unknown, whole: unknown, site: string): Element {
  if (Array.isArray(value)) return value.length === 0 ? float64 : elementFor(value[0], whole, site);
  const stored = isView(value) ? elementIn(value.data, value.dtype, undefined) : elementOfStorage(value);
  if (stored?.family === 'logical' || typeof value === 'boolean') return logical4;
  if (stored && tagged.includes(stored)) return stored;
  if (typeof value === 'number') return float64;
  if (typeof value === 'bigint') return int64;
  if (typeof value === 'string') return text(lengthOf(whole));
  return typeof value === 'object' && value !== null && 're' in value
    ? complex128
    : wrongType(
        site,
        'a number, a bigint, a boolean, a string, a complex, a typed array or an object of a derived type',
        value,
      );
}

export class Unlimited {
  readonly handle: Handle | undefined;
  readonly operand: Operand | undefined;

  constructor(
    value: unknown,
    rank: number,
    private readonly site: string,
    access: Access,
  ) {
    this.handle = rank === 0 ? handleIn(value) : undefined;
    if (this.handle) return;
    const element = elementFor(value, value, site);
    // A typed array of one element is the way to pass a scalar of another kind.
    if (rank === 0) this.operand = single(value, element, site, elementOfStorage(value) ? 'write' : 'read');
    else this.operand = (rank === 1 ? array : shapedArray)(value, element, rank, site, access);
  }

  put(slot: number): Float64Array | undefined {
    const { handle, operand } = this;
    handle?.put(slot + OBJECT_AT, this.site);
    if (!operand) return putTag(slot, OBJECT);
    frame[slot] = operand.element.family === 'character' ? tagged.length : tagged.indexOf(operand.element);
    const data = operand.packed(slot + VALUE_AT);
    operand.describe(slot + VALUE_AT);
    return data as Float64Array;
  }

  value<T>(source: unknown): T {
    return this.operand ? this.operand.value<T>() : (source as T);
  }

  finish(): void {
    this.operand?.finish();
  }
}

function putTag(slot: number, tag: number): undefined {
  frame[slot] = tag;
  frame[slot + VALUE_AT] = -1;
}

export function absentUnlimited(slot: number): undefined {
  frame[slot + OBJECT_AT] = 0;
  return putTag(slot, -2);
}

/** The value that Fortran reported. `object` makes the object, where it is one of a wrapped type. */
export function givenUnlimited<T>(slot: number, site: string, object: (slot: number) => unknown): T {
  const tag = frame[slot];
  if (tag === OBJECT) return object(slot + OBJECT_AT) as T;
  if (tag === -2) return null as T;
  if (tag < 0) throw new TypeError(`${site} has a dynamic type that this package does not wrap`);
  return given<T>(slot + VALUE_AT, tagged[tag] ?? textAt(slot + VALUE_AT, 1, true));
}
