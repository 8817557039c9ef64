/**
 * What a generic has chosen before, as a tree with a branch for each class of argument.
 * Values of one class fit every pattern equally well, so this tells apart all that patterns.ts does.
 */
import { MAX_RANK } from '../../../src/frame.js';
import { NDArray } from '../arrays/ndarray.js';
import { depthOf, isView, type StridedView } from '../arrays/sources.js';
import { type Fields, isPlain } from '../objects/components.js';
import { handleIn } from '../objects/handles.js';
import { storageName, type TypedArray } from '../values/elements.js';
import { CPointer } from '../values/pointers.js';

export type Form = (...values: unknown[]) => unknown;

// A number's class is the narrowest integer that holds it. A bigint's is that, counted from BIGINT.
const BITS_8 = 0;
const BITS_16 = 1;
const BITS_32 = 2;
const BITS_64 = 3;
const BITS_128 = 4;
const NO_INTEGER = 5;
const BIGINT = 6;
const UNDEFINED = 12;
const NULL = 13;
const BOOLEAN = 14;
const STRING = 15;
const FUNCTION = 16;
const POINTER = 17;
const COMPLEX = 18;
const OTHER = 19;
/** An array, whose depth and the class of whose elements follow. */
const NESTED = 20;
const EMPTY = 21;
/** An array whose elements are of several classes, for which nothing is remembered. */
const MIXED = 22;
/** A strided view, whose rank, `dtype` and data follow. */
const VIEW = 23;
/** Stands before and after the keys of a plain object. */
const KEYS = 24;
/** Stands before a typed array of one element, which can serve as a scalar. */
const SINGLE = 25;
/** The first of the derived types. */
const DERIVED = 26;

const isLiteral = (value: unknown): value is Fields => (value as object | null | undefined)?.constructor === Object;

/** Whether it is `{ re, im }`, and no other kind of object. */
export const isComplexLiteral = (value: unknown): boolean =>
  isLiteral(value) && value.re !== undefined && value.shape === undefined;

function classOfNumber(value: number): number {
  if ((value | 0) !== value) return Number.isSafeInteger(value) ? BITS_64 : NO_INTEGER;
  return (value << 24) >> 24 === value ? BITS_8 : (value << 16) >> 16 === value ? BITS_16 : BITS_32;
}

function classOfBigInt(value: bigint): number {
  if (BigInt.asIntN(64, value) !== value) return BIGINT + (BigInt.asIntN(128, value) === value ? BITS_128 : NO_INTEGER);
  if (value < -0x80000000 || value > 0x7fffffff) return BIGINT + BITS_64;
  return BIGINT + classOfNumber(Number(value));
}

function classOfScalar(value: unknown): number {
  if (typeof value === 'number') return classOfNumber(value);
  if (typeof value === 'string') return STRING;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value === 'bigint') return classOfBigInt(value);
  if (typeof value === 'function') return FUNCTION;
  if (typeof value !== 'object') return value === undefined ? UNDEFINED : OTHER;
  if (value === null) return NULL;
  const handle = handleIn(value);
  // A type's own component may be called `re`, but that goes with the type.
  if (handle !== undefined) return DERIVED + handle.type.definition.kind;
  return 're' in value ? COMPLEX : value instanceof CPointer ? POINTER : OTHER;
}

/** The class of all that lies `depth` arrays deep: the widest of numbers or of bigints, or the name of typed rows. */
function classOfElements(value: unknown, depth: number): number | string {
  if (depth === 0) return classOfScalar(value);
  if (!Array.isArray(value)) return storageName.call(value) ?? MIXED;
  if (value.length === 0) return EMPTY;
  let all = classOfElements(value[0], depth - 1);
  for (let i = 1; i < value.length; i++) {
    const item: unknown = value[i];
    const next = typeof item === 'number' && depth === 1 ? classOfNumber(item) : classOfElements(item, depth - 1);
    if (next === all) continue;
    if (typeof all !== 'number' || typeof next !== 'number') return MIXED;
    const widest = Math.max(all, next);
    if (widest >= UNDEFINED || widest >= BIGINT !== Math.min(all, next) >= BIGINT) return MIXED;
    all = widest;
  }
  return all;
}

export class Choice {
  /** What takes the arguments that lead here: null if nothing does, undefined if that is not known yet. */
  form: Form | null | undefined = undefined;
  /** The place of `form` among the generic's specifics, if it is one of them. */
  specific = -1;
  private readonly byClass: Choice[] = [];
  /** Names and what follows each. There are few, so a search is faster than a Map. */
  private readonly byName: (string | Choice)[] = [];

  /** Where one more argument leads. */
  after(value: unknown): Choice {
    if (typeof value === 'number') return this.branch(classOfNumber(value));
    return typeof value === 'object' && value !== null
      ? this.afterObject(value, true)
      : this.branch(classOfScalar(value));
  }

  /** The same, sooner for an object of a derived type. */
  afterLikelyObject(value: unknown): Choice {
    const handle = handleIn(value);
    return handle === undefined ? this.after(value) : this.branch(DERIVED + handle.type.definition.kind);
  }

  /** The same, sooner for an object of options. */
  afterLikelyOptions(value: unknown): Choice {
    return isLiteral(value) ? this.afterPlain(value, true) : this.after(value);
  }

  private branch(index: number): Choice {
    return this.byClass[index] ?? this.newBranch(index);
  }

  private newBranch(index: number): Choice {
    if (this === UNREMEMBERED || index === MIXED) return UNREMEMBERED;
    this.byClass[index] = new Choice();
    return this.byClass[index];
  }

  private namedBy(value: unknown): Choice {
    return typeof value === 'string' ? this.named(value) : this.branch(value === undefined ? UNDEFINED : MIXED);
  }

  private ranked(rank: unknown): Choice {
    return this.branch(typeof rank === 'number' && (rank & MAX_RANK) === rank ? rank : MIXED);
  }

  /** V8 compares names quickly for as long as it has seen nothing else here. */
  private named(name: string): Choice {
    const { byName } = this;
    for (let i = 0; i < byName.length; i += 2) if (byName[i] === name) return byName[i + 1] as Choice;
    if (this === UNREMEMBERED) return this;
    byName.push(name, new Choice());
    return byName.at(-1) as Choice;
  }

  /** `mayBeOptions` is set for an argument itself, whose values matter as well as its keys. */
  private afterObject(value: object, mayBeOptions: boolean): Choice {
    const storage = storageName.call(value);
    if (storage !== undefined) return ((value as TypedArray).length === 1 ? this.branch(SINGLE) : this).named(storage);
    if (Array.isArray(value)) return this.afterNested(value, depthOf(value));
    if (value instanceof NDArray) return this.afterView(value);
    const handle = handleIn(value);
    if (handle !== undefined) return this.branch(DERIVED + handle.type.definition.kind);
    if (isPlain(value)) return this.afterPlain(value, mayBeOptions);
    return isView(value) ? this.afterView(value) : this.branch(classOfScalar(value));
  }

  private afterNested(value: unknown[], depth: number): Choice {
    const elements = classOfElements(value, depth);
    const nested = this.branch(NESTED).ranked(depth);
    const choice = typeof elements === 'number' ? nested.branch(elements) : nested.named(elements);
    if (elements !== OTHER && elements !== COMPLEX) return choice;
    // The keys of the first say which derived type they could all be.
    let first: unknown = value;
    for (let level = 0; level < depth; level++) first = (first as unknown[])[0];
    return isPlain(first) ? choice.afterKeys(first) : choice.branch(OTHER);
  }

  private afterView({ data, shape, dtype }: StridedView<unknown>): Choice {
    const choice = this.branch(VIEW).ranked(shape?.length).namedBy(dtype);
    return Array.isArray(data) ? choice.afterNested(data, 1) : choice.namedBy(storageName.call(data));
  }

  private afterKeys(value: Fields): Choice {
    let choice = this.branch(KEYS);
    for (const key in value) choice = choice.named(key);
    return choice.branch(KEYS);
  }

  private afterPlain(value: Fields, mayBeOptions: boolean): Choice {
    let choice = this.branch(KEYS);
    let hasShape = false;
    for (const key in value) {
      choice = choice.named(key);
      hasShape ||= key === 'shape';
      if (!mayBeOptions) continue;
      const option = value[key];
      if (key === 'specificName') choice = choice.namedBy(option);
      else if (typeof option === 'object' && option !== null) choice = choice.afterObject(option, false);
      else choice = choice.branch(classOfScalar(option));
    }
    choice = choice.branch(KEYS);
    return hasShape && isView(value) ? choice.afterView(value) : choice;
  }
}

/** Every argument leads from here back to here. */
export const UNREMEMBERED: Choice = new Choice();
