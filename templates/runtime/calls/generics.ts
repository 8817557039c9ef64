/** Picks the specific procedure of a generic, by the count, rank and type of its arguments. */

import { depthOf, elementIn, isView } from '../arrays/sources.js';
import { show } from '../errors.js';
import { type DerivedType, handleIn, isPlain } from '../objects/objects.js';
import { type Element, elementOfStorage, type TypedArray } from '../values/elements.js';
import { CPointer } from '../values/pointers.js';

/** What one argument takes. A `rank` of -1 is any. */
export interface Pattern {
  element?: Element;
  type?: DerivedType;
  is?: 'function' | 'anything';
  rank?: number;
  /** A flat typed array will do for a higher rank. */
  flat?: boolean;
  writable?: boolean;
  nullable?: boolean;
}

export interface Specific {
  call: (...values: never[]) => unknown;
  callAsync?: (...values: never[]) => unknown;
  signature: string;
  /** Set where another takes the same, and `{ specificName }` tells them apart. */
  name?: string;
  takes: Pattern[];
  options?: Record<string, Pattern>;
}

// The specific with the least total cost wins.
const NO = Number.POSITIVE_INFINITY;
const [AS_INTEGER, AS_COMPLEX, ANY_RANK, CONVERTED, RESHAPED] = [2, 4, 0.01, 10, 100];

function fits(value: unknown, element: Element): boolean {
  if (typeof value === 'number' && !Number.isInteger(value)) return false;
  if (element.kind <= 4) return Math.abs(Number(value) + 0.5) < 2 ** (8 * element.kind - 1);
  return typeof value === 'number'
    ? Number.isSafeInteger(value)
    : BigInt.asIntN(8 * element.kind, value as bigint) === value;
}

function scalarCost(value: unknown, element: Element): number {
  const { family, kind } = element;
  const narrowness = (16 - kind) / 16;
  switch (typeof value) {
    case 'number':
      if (family === 'integer') return fits(value, element) ? AS_INTEGER + (kind === 4 ? 0 : narrowness) : NO;
      return family === 'real' ? narrowness : family === 'complex' ? AS_COMPLEX + narrowness : NO;
    case 'bigint':
      return family === 'integer' && fits(value, element) ? (kind === 8 ? 0 : 1 + narrowness) : NO;
    case 'boolean':
      return family === 'logical' ? (kind === 4 ? 0 : 1) : NO;
    case 'string':
      return family === 'character' ? kind / 4 : NO;
    default:
      if (family === 'pointer') return value === null || value instanceof CPointer ? 0 : NO;
      return family === 'complex' && typeof value === 'object' && value !== null && 're' in value ? narrowness : NO;
  }
}

function objectCost(value: unknown, type: DerivedType): number {
  const lineage = handleIn(value)?.type.lineage;
  if (lineage) return lineage[type.depth] === type ? lineage.length - 1 - type.depth : NO;
  const { plain, components } = type.definition;
  return plain && isPlain(value) && Object.keys(value).every((key) => components.includes(key)) ? CONVERTED : NO;
}

function leafCost(value: unknown, { element, type }: Pattern, depth: number): number {
  if (depth === 0) return element ? scalarCost(value, element) : type ? objectCost(value, type) : 0;
  if (elementOfStorage(value)) return typedCost(value as TypedArray, undefined, { element, type });
  if (!Array.isArray(value)) return NO;
  // Only the elements of an integer array can make a difference after the first.
  const telling =
    element?.family === 'integer' || element?.family === 'real' || element?.family === 'complex'
      ? value
      : value.slice(0, 1);
  const empty = element ? Math.min(scalarCost(0, element), AS_COMPLEX + 1) : AS_COMPLEX + 1;
  return value.length === 0
    ? empty
    : telling.reduce((worst: number, item) => Math.max(worst, leafCost(item, { element, type }, depth - 1)), 0);
}

function typedCost(data: TypedArray, dtype: unknown, { element, type, writable }: Pattern): number {
  if (!element) return type ? NO : 0;
  const stored = elementIn(data, dtype, undefined) as Element;
  if (stored.dtype === element.dtype) return element.direct || element.kind === 4 ? 0 : 1;
  if (dtype === undefined && elementIn(data, undefined, element)?.dtype === element.dtype) return RESHAPED;
  if (writable) return NO;
  if (stored.family === 'real' && element.family === 'integer')
    return data.every(Number.isInteger) ? 2 * CONVERTED : NO;
  const sample =
    stored.family === 'integer' && element.family === 'integer' ? 0n : stored.read(new stored.Storage(stored.lanes), 0);
  return CONVERTED + (stored.family === element.family ? 0 : AS_COMPLEX) + scalarCost(sample, element);
}

function cost(value: unknown, pattern: Pattern): number {
  const { rank = 0, is, element } = pattern;
  if (is === 'function') return typeof value === 'function' ? 0 : NO;
  if (value === null && pattern.nullable) return 0;
  if (value === undefined) return NO;
  const extra = (rank < 0 ? ANY_RANK : 0) + (is === 'anything' ? RESHAPED : 0);
  if (typeof value !== 'object') return rank > 0 ? NO : extra + leafCost(value, pattern, 0);
  if (elementOfStorage(value)) {
    if (element?.family === 'pointer') return RESHAPED;
    const reshaped = rank === 0 ? pattern.writable && (value as TypedArray).length === 1 : pattern.flat;
    return (
      extra +
      typedCost(value as TypedArray, undefined, pattern) +
      (rank === 1 || rank < 0 ? 0 : reshaped ? RESHAPED : NO)
    );
  }
  if (!handleIn(value) && isView(value)) {
    const { data, shape, dtype } = value;
    if (rank >= 0 && shape?.length !== rank) return NO;
    return (
      extra + (elementOfStorage(data) ? typedCost(data as TypedArray, dtype, pattern) : leafCost(data, pattern, 1))
    );
  }
  const depth = depthOf(value);
  const deeperButEmpty = Array.isArray(value) && value.length === 0 && rank > 1;
  return extra + leafCost(value, pattern, depth) + (rank < 0 || depth === rank ? 0 : deeperButEmpty ? RESHAPED : NO);
}

function totalCost({ takes, options = {}, name }: Specific, values: unknown[], isAsync: boolean): number {
  const named = values[takes.length];
  if (values.length < takes.length || values.length > takes.length + 1) return NO;
  let total = 0;
  for (let i = 0; i < takes.length && total < NO; i++) total += cost(values[i], takes[i]);
  if (named === undefined) return total;
  if (!isPlain(named)) return NO;
  for (const [key, value] of Object.entries(named)) {
    if (key === 'specificName' ? value === name : isAsync && key === 'abortSignal') continue;
    if (!Object.hasOwn(options, key)) return NO;
    if (value !== undefined) total += cost(value, options[key]);
  }
  return total;
}

/** The arguments for the chosen specific, which does not know of `specificName`. */
function passed({ takes, name }: Specific, values: unknown[]): never[] {
  if (name === undefined || values[takes.length] === undefined) return values as never[];
  const { specificName: _, ...options } = values[takes.length] as Record<string, unknown>;
  return values.with(takes.length, options) as never[];
}

export class Generic {
  private list: Specific[] | (() => Specific[]);

  /** The specifics are listed at the first call, when every class exists. Messages leave out `hidden` arguments: a method's object. */
  constructor(
    private readonly name: string,
    private readonly hidden: number,
    list: () => Specific[],
  ) {
    this.list = list;
  }

  private get specifics(): Specific[] {
    if (typeof this.list === 'function') this.list = this.list();
    return this.list;
  }

  private choose(values: unknown[], isAsync: boolean): Specific | undefined {
    let best: Specific | undefined;
    let least = NO;
    for (const specific of this.specifics) {
      const total = totalCost(specific, values, isAsync);
      if (total < least) [best, least] = [specific, total];
    }
    return best;
  }

  refuse(values: unknown[]): never {
    const signatures = this.specifics
      .map(({ signature, name }) => `\n  ${signature}${name ? `, with specificName '${name}'` : ''}`)
      .join('');
    throw new TypeError(
      `${this.name} has no form that takes (${values.slice(this.hidden).map(show).join(', ')}). It has:${signatures}`,
    );
  }

  tryCall<T>(values: unknown[]): T | undefined {
    const chosen = this.choose(values, false);
    return chosen?.call(...passed(chosen, values)) as T | undefined;
  }

  call(values: unknown[]): unknown {
    const chosen = this.choose(values, false) ?? this.refuse(values);
    return chosen.call(...passed(chosen, values));
  }

  async callAsync(values: unknown[]): Promise<unknown> {
    const chosen = this.choose(values, true) ?? this.refuse(values);
    return chosen.callAsync?.(...passed(chosen, values));
  }
}
