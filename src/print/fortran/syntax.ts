/** Small pieces of Fortran. */
import type { IntrinsicType } from '../../model/data/types.js';
import type { Variable } from '../../tree/nodes.js';
import { indent } from '../lines.js';

const FLOATS: Record<number, string> = { 4: 'c_float', 8: 'c_double' };

export function kindOf(type: Exclude<IntrinsicType, { base: 'address' }>): string {
  const { base, kind } = type;
  if (base === 'integer' && kind <= 8) return `c_int${8 * kind}_t`;
  const float = base === 'real' || base === 'complex' ? FLOATS[kind] : undefined;
  return float ? `${float}${base === 'complex' ? '_complex' : ''}` : String(kind);
}

/** `length` is that of a string. */
export function intrinsicType(type: IntrinsicType, length = '*'): string {
  if (type.base === 'address') return `type(${type.name})`;
  if (type.base === 'character') return `character(len=${length}${type.kind === 1 ? '' : `, kind=${type.kind}`})`;
  return `${type.base}(${kindOf(type)})`;
}

export const axesOf = (rank: number): number[] => Array.from({ length: rank }, (_, axis) => axis + 1);

/** `(:, :)` for rank 2, and nothing for a scalar. */
export function colons(rank: number): string {
  return rank === 0
    ? ''
    : `(${axesOf(rank)
        .map(() => ':')
        .join(', ')})`;
}

export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** The statement that fails the call with a RangeError. */
export function refusal(message: string): string {
  return `call fbind_refuse(${quoted(message)}//c_null_char)`;
}

/** `lines` where `condition` holds. With no condition they always run. */
export function guarded(condition: string | undefined, lines: string[], otherwise: string[] = []): string[] {
  if (condition === undefined || lines.length + otherwise.length === 0) return lines;
  return [
    `if (${condition}) then`,
    ...indent(lines),
    ...(otherwise.length > 0 ? ['else', ...indent(otherwise)] : []),
    'end if',
  ];
}

/** One simple statement, where `condition` holds. */
export function when(condition: string | undefined, statement: string): string {
  return condition === undefined ? statement : `if (${condition}) ${statement}`;
}

/** The test of whether a variable has a value; none where it always has. */
export function isThere({ attributes }: Variable, designated: string): string | undefined {
  if (attributes.has('pointer')) return `associated(${designated})`;
  return attributes.has('allocatable') ? `allocated(${designated})` : undefined;
}

/** The extents in an array's record. */
export function extentsIn(record: string, rank: number): string {
  return axesOf(rank)
    .map((axis) => `fbind_extent(${record}, ${axis}_c_int)`)
    .join(', ');
}

/** The call that points to the elements of an array's record. */
export function pointToData(record: string, pointer: string, rank: number): string {
  return `call c_f_pointer(fbind_data(${record}), ${pointer}${rank === 0 ? '' : `, [${extentsIn(record, rank)}]`})`;
}
