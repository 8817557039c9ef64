/** The values that JavaScript gives and gets, and the signatures made of them. */
import type { Type } from '../../tree/nodes.js';
import type { Callback } from './call.js';
import type { Class } from './package.js';

export type IntrinsicType = Extract<
  Type,
  { base: 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'address' }
>;
export type ScalarType = Extract<Type, { base: 'integer' | 'real' | 'complex' | 'logical' }>;
export type ObjectType = Extract<Type, { base: 'derived' }>;

/** The element of a typed array or an `NDArray`, such as `float64`. */
export type DType = string;

export type SimpleType =
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'string'
  | 'complex'
  | 'pointer'
  | 'null'
  | 'undefined'
  | 'void'
  | 'unknown'
  | 'abort-signal'
  | 'any-intrinsic'
  | 'any-object'
  | 'any-typed-array'
  | 'any-number-array'
  | 'any-integer-array'
  | 'any-ndarray';

export type ApiType =
  | { form: SimpleType }
  | { form: 'literal'; value: string | number }
  | { form: 'typed-array'; dtype: DType }
  /** Of any rank, where that is unset. */
  | { form: 'ndarray'; dtype: DType; rank?: number }
  /** An array that the call made. */
  | { form: 'owned'; of: ApiType }
  | { form: 'list'; of: ApiType; isReadOnly: boolean }
  /** Lists within lists, to any depth. */
  | { form: 'nested'; of: ApiType }
  /** Every way to give an array of `values`: of rank 1, of a higher rank, or of any. `data` are its typed arrays. */
  | { form: 'vector' | 'tensor' | 'any-rank'; values: ApiType; data?: ApiType }
  | { form: 'view'; data: ApiType }
  | { form: 'object' | 'components'; of: Class }
  | { form: 'callback'; of: Callback }
  | { form: 'function'; signature: Signature }
  | { form: 'record'; fields: Field[] }
  /** One of a signature's `buffers`. */
  | { form: 'buffer'; name: string; isResult: boolean }
  | { form: 'union'; of: ApiType[] };

export interface Field {
  name: string;
  type: ApiType;
  optional?: boolean;
  /** Makes it a pair of accessors, or with `null` a getter alone. */
  accepts?: ApiType | null;
}

/** An argument or an output, for documents. */
export interface Described {
  name: string;
  declaration: string;
  doc: string;
}

/** One way to call a function. */
export interface Signature {
  parameters: Field[];
  /** What goes by name, in one last object. */
  options: Field[];
  returns: ApiType;
  /** The outputs that are whatever array the caller supplied, and otherwise `fresh`. */
  buffers?: { name: string; accepts: ApiType; fresh: ApiType }[];
  doc: string;
  inputs: Described[];
  outputs: Described[];
  /** Why it should not be used. */
  deprecated?: string;
}

/** What one argument takes, by which a generic tells its specifics apart. A `rank` of -1 is any. */
export interface Pattern {
  element?: IntrinsicType;
  class?: Class;
  is?: 'function' | 'anything';
  rank: number;
  /** A flat typed array will do for a higher rank. */
  flat?: boolean;
  writable?: boolean;
  nullable?: boolean;
}
