/** The types that Fortran's values have in JavaScript. */
import type { Type } from '../../tree/nodes.js';
import type { Parameter } from '../data/call.js';
import type { ApiType, DType, IntrinsicType, SimpleType } from '../data/types.js';
import { refuse } from '../refusal.js';

export const simple = (form: SimpleType): ApiType => ({ form });

export function union(...types: (ApiType | false | undefined)[]): ApiType {
  const of = types.flatMap((type) => (!type ? [] : type.form === 'union' ? type.of : [type]));
  return of.length === 1 && of[0] ? of[0] : { form: 'union', of };
}

export function orNull({ nullable }: Parameter, type: ApiType): ApiType {
  return nullable ? union(type, simple('null')) : type;
}

export function listsOf(item: ApiType, rank: number, isReadOnly = false): ApiType {
  return rank <= 0 ? item : { form: 'list', of: listsOf(item, rank - 1, isReadOnly), isReadOnly };
}

export function isIntrinsic(type: Type): type is IntrinsicType {
  return ['integer', 'real', 'complex', 'logical', 'character', 'address'].includes(type.base);
}

const KINDS = {
  integer: [1, 2, 4, 8, 16],
  logical: [1, 2, 4, 8, 16],
  real: [4, 8, 10, 16],
  complex: [4, 8, 10, 16],
  character: [1, 4],
};

export function checkKind(type: IntrinsicType): void {
  if (type.base !== 'address' && !KINDS[type.base].includes(type.kind))
    refuse(`JavaScript has nothing to stand for ${type.base}(${type.kind})`);
}

/** The element of the arrays that JavaScript gets; they are plain arrays where there is none. */
export function dtypeOf(type: IntrinsicType): DType | undefined {
  if (type.base === 'integer') return type.kind > 8 ? undefined : `${type.unsigned ? 'u' : ''}int${8 * type.kind}`;
  if (type.base === 'real') return `float${8 * Math.min(type.kind, 8)}`;
  if (type.base === 'complex') return `complex${16 * Math.min(type.kind, 8)}`;
  return type.base === 'logical' ? 'bool' : undefined;
}

/** Whether typed arrays are laid out as Fortran's arrays are, and C knows the type. */
export function isDirect(type: IntrinsicType): boolean {
  return (type.base === 'integer' || type.base === 'real' || type.base === 'complex') && type.kind <= 8;
}

/** One value, as JavaScript gives it. */
export function acceptedValue({ base }: IntrinsicType): ApiType {
  const forms: Record<typeof base, SimpleType[]> = {
    integer: ['number', 'bigint'],
    real: ['number'],
    complex: ['complex', 'number'],
    logical: ['boolean'],
    character: ['string'],
    address: ['pointer', 'any-typed-array', 'null'],
  };
  return union(...forms[base].map(simple));
}

function returnedValue(type: IntrinsicType): ApiType {
  if (type.base === 'integer') return simple(type.kind < 8 ? 'number' : 'bigint');
  if (type.base === 'address') return union(simple('pointer'), simple('null'));
  return type.base === 'complex' ? simple('complex') : acceptedValue(type);
}

/** A value or an array, as JavaScript gets it. `rank` is -1 for any from 2 up. */
export function returnedType(type: IntrinsicType, rank: number): ApiType {
  const [dtype, value] = [dtypeOf(type), returnedValue(type)];
  if (rank < 0) return dtype ? { form: 'ndarray', dtype } : { form: 'nested', of: value };
  if (rank === 0 || !dtype || (rank === 1 && type.base === 'logical')) return listsOf(value, rank);
  return rank === 1 && type.base !== 'complex' ? { form: 'typed-array', dtype } : { form: 'ndarray', dtype, rank };
}

/** The same array, where the call made it. */
export function owned(type: ApiType): ApiType {
  if (type.form === 'union') return union(...type.of.map(owned));
  return type.form === 'typed-array' || type.form === 'ndarray' ? { form: 'owned', of: type } : type;
}

/** The typed arrays that an array argument takes. One that Fortran only reads may be converted. */
export function acceptedData(type: IntrinsicType, writable: boolean): ApiType | undefined {
  const dtype = dtypeOf(type);
  if (!writable && type.base === 'integer') return simple('any-typed-array');
  if (!writable && (type.base === 'real' || type.base === 'complex')) return simple('any-number-array');
  return dtype === undefined ? undefined : { form: 'typed-array', dtype };
}

/** An argument. `rank` is -1 for any; `flat` lets a flat typed array stand for a higher rank. */
export function acceptedType(type: IntrinsicType, rank: number, writable: boolean, flat: boolean): ApiType {
  const [values, data] = [acceptedValue(type), acceptedData(type, writable)];
  if (rank === 0) return union(values, writable && data);
  const form = rank < 0 ? 'any-rank' : rank === 1 ? 'vector' : 'tensor';
  return union({ form, values, data }, rank > 1 && flat && data);
}
