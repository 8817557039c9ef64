/** Each intrinsic type under its names in the three languages. */
import type { Type } from '../tree/nodes.js';
import { refuse } from './refusal.js';

export type IntrinsicType = Extract<
  Type,
  { base: 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'address' }
>;

export interface Intrinsic {
  /** The runtime's `Element`; that of a string depends on its length. */
  element: string;
  /** The type of the arrays that JavaScript gets; plain arrays where there is none. */
  dtype?: string;
  /** Whether JavaScript's typed arrays are laid out as Fortran's arrays are, and C knows the type. */
  direct: boolean;
  accepts: string;
  returns: string;
  fortran: string;
  c: string;
  /** For a descriptor. */
  cfi: string;
}

export function isIntrinsic(type: Type): type is IntrinsicType {
  return ['integer', 'real', 'complex', 'logical', 'character', 'address'].includes(type.base);
}

const FLOATS: Record<number, string> = { 4: 'float', 8: 'double' };
const other = { direct: false, cfi: 'CFI_type_other' };

export function intrinsicOf(type: IntrinsicType): Intrinsic {
  if (type.base === 'address') {
    const accepts = '$.CPointer | $.TypedArray | null';
    return {
      ...other,
      element: '$.pointer',
      accepts,
      returns: '$.CPointer | null',
      fortran: `type(${type.name})`,
      c: 'void *',
    };
  }
  const { base, kind } = type;
  const bits = 8 * kind;
  const kinds = {
    integer: [1, 2, 4, 8, 16],
    logical: [1, 2, 4, 8, 16],
    real: [4, 8, 10, 16],
    complex: [4, 8, 10, 16],
    character: [1, 4],
  };
  if (!kinds[base].includes(kind)) refuse(`JavaScript has nothing to stand for ${base}(${kind})`);
  if (type.base === 'integer') {
    const numbers = { accepts: 'number | bigint', returns: kind < 8 ? 'number' : 'bigint' };
    if (kind === 16) return { ...other, ...numbers, element: '$.int128', fortran: 'integer(16)', c: '__int128' };
    const dtype = `${type.unsigned ? 'u' : ''}int${bits}`;
    return {
      ...numbers,
      element: `$.elements.${dtype}`,
      dtype,
      direct: true,
      fortran: `integer(c_int${bits}_t)`,
      c: `${dtype}_t`,
      cfi: `CFI_type_int${bits}_t`,
    };
  }
  if (base === 'logical') {
    const element = kind === 1 ? '$.elements.bool' : `$.elements.logical${kind}`;
    return {
      ...other,
      element,
      dtype: 'bool',
      accepts: 'boolean',
      returns: 'boolean',
      fortran: `logical(${kind})`,
      c: kind === 16 ? '__int128' : `int${bits}_t`,
    };
  }
  if (base === 'character') {
    return {
      ...other,
      element: '',
      accepts: 'string',
      returns: 'string',
      fortran: '',
      c: kind === 1 ? 'char' : 'uint32_t',
      cfi: 'CFI_type_char',
    };
  }
  const float = FLOATS[kind];
  const values =
    base === 'real'
      ? { accepts: 'number', returns: 'number' }
      : { accepts: '$.Complex | number', returns: '$.Complex' };
  if (!float) {
    const c = base === 'real' ? 'long double' : 'complex_long_double';
    return {
      ...other,
      ...values,
      element: `$.${base}${kind}`,
      dtype: base === 'real' ? 'float64' : 'complex128',
      fortran: `${base}(${kind})`,
      c,
    };
  }
  const dtype = base === 'real' ? `float${bits}` : `complex${2 * bits}`;
  const shared = { ...values, element: `$.elements.${dtype}`, dtype, direct: true };
  if (base === 'real') return { ...shared, fortran: `real(c_${float})`, c: float, cfi: `CFI_type_${float}` };
  return { ...shared, fortran: `complex(c_${float}_complex)`, c: `complex_${float}`, cfi: `CFI_type_${float}_Complex` };
}

/** The type in Fortran; `length` is that of a string. */
export function fortranType(type: IntrinsicType, length = '*'): string {
  if (type.base !== 'character') return intrinsicOf(type).fortran;
  return `character(len=${length}${type.kind === 1 ? '' : `, kind=${type.kind}`})`;
}

/** The typed array that holds values of `dtype`. */
export function storageOf(dtype: string): string {
  const storages: Record<string, string> = {
    bool: 'Uint8Array',
    complex64: 'Float32Array',
    complex128: 'Float64Array',
    int64: 'BigInt64Array',
    uint64: 'BigUint64Array',
  };
  return storages[dtype] ?? `${dtype.charAt(0).toUpperCase()}${dtype.slice(1)}Array`;
}

/** The TypeScript type of an array that JavaScript gets. `rank` is -1 for any from 2 up. */
export function returnedType(type: IntrinsicType, rank: number): string {
  const { dtype, returns } = intrinsicOf(type);
  if (rank === 0) return returns;
  if (rank < 0) return dtype ? `$.NDArray<'${dtype}'>` : `$.Nested<${returns}>`;
  if (!dtype || (rank === 1 && type.base === 'logical'))
    return `${returns.includes('|') ? `(${returns})` : returns}${'[]'.repeat(rank)}`;
  return rank === 1 && type.base !== 'complex' ? storageOf(dtype) : `$.NDArray<'${dtype}', ${rank}>`;
}

/** The TypeScript type of an argument. `rank` is -1 for any; `flat` lets a flat typed array stand for a higher rank. */
export function acceptedType(type: IntrinsicType, rank: number, writable: boolean, flat: boolean): string {
  const { dtype, accepts } = intrinsicOf(type);
  if (rank === 0) return writable && dtype ? `${accepts} | ${storageOf(dtype)}` : accepts;
  const converts = { integer: '$.TypedArray', real: '$.NumberArray' }[type.base as string];
  const data = dtype && (writable || !converts ? storageOf(dtype) : converts);
  const form = rank < 0 ? 'AnyRank' : rank === 1 ? 'Vector' : 'Tensor';
  return `$.${form}<${accepts}${data ? `, ${data}` : ''}>${rank > 1 && flat && data ? ` | ${data}` : ''}`;
}
