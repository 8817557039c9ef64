/**
 * What it costs a form of a generic to take a value; the least total wins a call. The runtime's calls/patterns.ts
 * works out the same for real values, and test/random/declarations holds the two together.
 */
import { lineageOf } from '../../tree/parts.js';
import type { Class } from '../data/package.js';
import type { DType, IntrinsicType, Pattern } from '../data/types.js';
import { dtypeOf, isDirect } from '../values/api-types.js';

/** One value. `bytes` are those of the narrowest integer that holds it, and infinite where none does. */
export type Leaf =
  | { is: 'number' | 'bigint'; bytes: number }
  | { is: 'boolean' | 'string' | 'complex' | 'pointer' | 'function' | 'null' }
  | { is: 'object'; of: Class };

/** Values that cost the same: a leaf or lists of it, or a typed array or a view of one, whose `bytes` are as a leaf's. */
export type Sample =
  | { leaf: Leaf; rank: number }
  | { dtype: DType; bytes: number; rank: number; isFlat: boolean; isSingle?: boolean; lacksDtype?: boolean };

export const NO = Number.POSITIVE_INFINITY;
const AS_INTEGER = 2;
const AS_COMPLEX = 4;
const ANY_RANK = 0.01;
export const CONVERTED = 10;
const RESHAPED = 100;

/** The typed arrays that hold what has none of its own. */
export const STORED_AS: Record<DType, DType> = { bool: 'uint8', complex64: 'float32', complex128: 'float64' };

function scalarCost(leaf: Leaf, element: IntrinsicType): number {
  if (element.base === 'address') return leaf.is === 'pointer' || leaf.is === 'null' ? 0 : NO;
  const { base, kind } = element;
  const narrowness = (16 - kind) / 16;
  switch (leaf.is) {
    case 'number':
      if (base === 'integer') return leaf.bytes <= kind ? AS_INTEGER + (kind === 4 ? 0 : narrowness) : NO;
      return base === 'real' ? narrowness : base === 'complex' ? AS_COMPLEX + narrowness : NO;
    case 'bigint':
      return base === 'integer' && leaf.bytes <= kind ? (kind === 8 ? 0 : 1 + narrowness) : NO;
    case 'boolean':
      return base === 'logical' ? Number(kind !== 4) : NO;
    case 'string':
      return base === 'character' ? kind / 4 : NO;
    default:
      return leaf.is === 'complex' && base === 'complex' ? narrowness : NO;
  }
}

function leafCost(leaf: Leaf, { element, class: wanted }: Pattern): number {
  if (element) return scalarCost(leaf, element);
  if (!wanted) return 0;
  const steps = leaf.is === 'object' ? lineageOf(leaf.of.definition).indexOf(wanted.definition) : -1;
  return steps < 0 ? NO : steps;
}

function dataCost({ dtype, bytes, isFlat, lacksDtype }: Extract<Sample, { dtype: DType }>, pattern: Pattern): number {
  const { element, writable } = pattern;
  if (!element) return pattern.class ? NO : 0;
  const own = dtypeOf(element);
  if (own === dtype) return isDirect(element) || ('kind' in element && element.kind === 4) ? 0 : 1;
  if ((isFlat || lacksDtype) && own && STORED_AS[own] === dtype) return RESHAPED;
  if (writable || dtype === 'bool') return NO;
  if (dtype.startsWith('complex'))
    return element.base === 'complex' ? CONVERTED + scalarCost({ is: 'complex' }, element) : NO;
  const isReal = dtype.startsWith('float');
  if (element.base === 'integer')
    return !isReal
      ? CONVERTED + scalarCost({ is: 'bigint', bytes }, element)
      : bytes <= element.kind
        ? 2 * CONVERTED
        : NO;
  const leaf: Leaf = { is: dtype.endsWith('int64') ? 'bigint' : 'number', bytes: 1 };
  return CONVERTED + (isReal && element.base === 'real' ? 0 : AS_COMPLEX) + scalarCost(leaf, element);
}

export function costOf(sample: Sample, pattern: Pattern): number {
  const { rank, is, element } = pattern;
  const scalar = 'leaf' in sample && sample.rank === 0 ? sample.leaf.is : undefined;
  if (is === 'function') return scalar === 'function' ? 0 : NO;
  if (scalar === 'null' && pattern.nullable) return 0;
  const extra = (rank < 0 ? ANY_RANK : 0) + (is === 'anything' ? RESHAPED : 0);
  const hasRank = rank < 0 || rank === sample.rank;
  if ('leaf' in sample) return hasRank ? extra + leafCost(sample.leaf, pattern) : NO;
  if (sample.isFlat && element?.base === 'address') return RESHAPED;
  const isReshaped = sample.isFlat && (rank === 0 ? pattern.writable && sample.isSingle : pattern.flat);
  return extra + dataCost(sample, pattern) + (hasRank ? 0 : isReshaped ? RESHAPED : NO);
}
