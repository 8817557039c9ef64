/** `class(*)`: a value whose JavaScript type decides its Fortran type. */
import {
  ABSENT,
  ANY_OBJECT,
  ANY_TAG,
  ANY_VALUE,
  TAG_ABSENT,
  TAG_COMPLEX64,
  TAG_COMPLEX128,
  TAG_FLOAT32,
  TAG_FLOAT64,
  TAG_INT8,
  TAG_INT16,
  TAG_INT32,
  TAG_INT64,
  TAG_LOGICAL,
  TAG_OBJECT,
  TAG_STRING,
  TAG_UNKNOWN,
} from '../../../src/frame.js';
import { finishArray } from '../arguments/arguments.js';
import { operandFrom } from '../arguments/conversion.js';
import { LASTING, SHAPED, WRITE } from '../arguments/modes.js';
import type { Operand } from '../arguments/operand.js';
import { describeArray, putOperand } from '../arguments/records.js';
import { given, textAt } from '../arrays/results.js';
import { elementIn, isView } from '../arrays/sources.js';
import { wrongType } from '../errors.js';
import { frame } from '../frame.js';
import { type Handle, handleIn } from '../objects/objects.js';
import { type Element, elementOfStorage, elements } from './elements.js';
import { lengthOf, text } from './strings.js';

const { int8, int16, int32, int64, float32, float64, complex64, complex128, logical4 } = elements;

const tags = new Map([
  [int8, TAG_INT8],
  [int16, TAG_INT16],
  [int32, TAG_INT32],
  [int64, TAG_INT64],
  [float32, TAG_FLOAT32],
  [float64, TAG_FLOAT64],
  [complex64, TAG_COMPLEX64],
  [complex128, TAG_COMPLEX128],
  [logical4, TAG_LOGICAL],
]);
const tagged = new Map(Array.from(tags, ([element, tag]) => [tag, element]));

function elementFor(value: unknown, whole: unknown, site: string): Element {
  if (Array.isArray(value)) return value.length === 0 ? float64 : elementFor(value[0], whole, site);
  const stored = isView(value) ? elementIn(value.data, value.dtype, undefined) : elementOfStorage(value);
  if (stored?.family === 'logical' || typeof value === 'boolean') return logical4;
  if (stored && tags.has(stored)) return stored;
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
    mode: number,
  ) {
    this.handle = rank === 0 ? handleIn(value) : undefined;
    if (this.handle) return;
    const element = elementFor(value, value, site);
    // A typed array of one element is the way to pass a scalar of another kind.
    const taken = rank === 0 ? (elementOfStorage(value) ? WRITE : 0) : mode | (rank > 1 ? SHAPED : 0);
    this.operand = operandFrom(value, element, rank, site, taken | LASTING);
  }

  put(slot: number): Float64Array | undefined {
    const { handle, operand } = this;
    handle?.put(slot + ANY_OBJECT, this.site);
    if (!operand) return putTag(slot, TAG_OBJECT);
    frame[slot + ANY_TAG] = tags.get(operand.element) ?? TAG_STRING;
    const data = putOperand(slot + ANY_VALUE, operand, false);
    describeArray(slot + ANY_VALUE, operand, operand.size, operand.element);
    return data as Float64Array;
  }

  value<T>(source: unknown): T {
    return this.operand ? this.operand.value<T>() : (source as T);
  }

  finish(): void {
    finishArray(this.operand);
  }
}

function putTag(slot: number, tag: number): undefined {
  frame[slot + ANY_TAG] = tag;
  frame[slot + ANY_VALUE] = ABSENT;
}

export function absentUnlimited(slot: number): undefined {
  frame[slot + ANY_OBJECT] = 0;
  return putTag(slot, TAG_ABSENT);
}

/** The value that Fortran reported. `object` makes the object, where it is one of a wrapped type. */
export function givenUnlimited<T>(slot: number, site: string, object: (slot: number) => unknown): T {
  const tag = frame[slot + ANY_TAG];
  if (tag === TAG_OBJECT) return object(slot + ANY_OBJECT) as T;
  if (tag === TAG_ABSENT) return null as T;
  if (tag === TAG_UNKNOWN) throw new TypeError(`${site} has a dynamic type that this package does not wrap`);
  return given<T>(slot + ANY_VALUE, tagged.get(tag) ?? textAt(slot + ANY_VALUE, 1, true));
}
