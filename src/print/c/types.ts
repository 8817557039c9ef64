import type { IntrinsicType } from '../../model/data/types.js';

const FLOATS: Record<number, string> = { 4: 'float', 8: 'double' };

export function cType(type: IntrinsicType): string {
  if (type.base === 'address') return 'void *';
  const { base, kind } = type;
  if (base === 'character') return kind === 1 ? 'char' : 'uint32_t';
  if (base === 'real') return FLOATS[kind] ?? 'long double';
  if (base === 'complex') return `complex_${FLOATS[kind] ?? 'long_double'}`;
  return kind === 16 ? '__int128' : `${'unsigned' in type && type.unsigned ? 'u' : ''}int${8 * kind}_t`;
}

/** The type in a descriptor. */
export function cfiType(type: IntrinsicType): string {
  if (type.base === 'character') return 'CFI_type_char';
  if (type.base === 'address' || type.base === 'logical' || type.kind > 8) return 'CFI_type_other';
  if (type.base === 'integer') return type.handle ? 'CFI_type_struct' : `CFI_type_int${8 * type.kind}_t`;
  return `CFI_type_${FLOATS[type.kind]}${type.base === 'complex' ? '_Complex' : ''}`;
}

export function cString(text: string): string {
  const isPlain = (byte: number): boolean => byte >= 32 && byte <= 126 && !'"\\?'.includes(String.fromCharCode(byte));
  const spelt = [...Buffer.from(text)].map((byte) =>
    isPlain(byte) ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, '0')}`,
  );
  return `"${spelt.join('')}"`;
}
