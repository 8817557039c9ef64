/** How a shim reaches a variable, and sets it. */
import type { Place } from '../../model/data/call.js';
import type { Variable } from '../../tree/nodes.js';
import { mendCopy } from './object-copies.js';
import type { Actual, Shim } from './shim.js';
import { axesOf, colons, guarded, isThere, refusal, when } from './syntax.js';

/** The first `indices` count along the arrays of objects that it lies within. */
export function designator(shim: Shim, { path, within, variable }: Place, self: string, indices: string[]): string {
  const chain = [...within, variable];
  const gone = refusal('the object that it is part of is gone');
  let [text, taken] = [path ? shim.use(path) : `${self}%${chain[0]?.declaredName}`, 0];
  for (const [i, outer] of within.entries()) {
    const there = isThere(outer, text);
    if (there) shim.before.push(when(`.not. ${there}`, gone));
    if (outer.dimensions.length > 0) {
      const index = indices[taken++];
      shim.before.push(when(`${index} >= size(${text})`, gone));
      text = `${text}(lbound(${text}, 1) + ${index})`;
    }
    text = `${text}%${chain[i + 1]?.declaredName}`;
  }
  return text;
}

function assignPointer({ type, dimensions }: Variable, target: string, { value, present }: Actual): string[] {
  if (type.base === 'derived' || type.base === 'unlimited' || type.base === 'procedure')
    return [`${target} => ${value}`];
  const misfits = [
    ...(type.base === 'character' && type.length === 'deferred' ? [`len(${target}) /= len(${value})`] : []),
    ...(dimensions.length > 0 ? [`any(shape(${target}) /= shape(${value}))`] : []),
  ];
  const reuse =
    misfits.length > 0 ? guarded(`associated(${target})`, [when(misfits.join(' .or. '), `nullify (${target})`)]) : [];
  const copy = guarded(`associated(${target})`, [`${target} = ${value}`], [`allocate (${target}, source=${value})`]);
  return guarded(present, [...reuse, ...copy], [`nullify (${target})`]);
}

/** The bounds that assignment would give an array: those that it has, if its shape stays. */
function keptBounds(shim: Shim, rank: number, target: string, { value, present }: Actual): string {
  if (rank === 0) return '';
  const lower = shim.declare('lower', 'integer(c_int64_t)', `(${rank})`);
  const keep = when(`all(shape(${target}) == shape(${value}))`, `${lower} = lbound(${target})`);
  shim.before.push(`${lower} = 1`, ...guarded(`allocated(${target}) .and. ${present}`, [keep]));
  return `(${axesOf(rank)
    .map((axis) => `${lower}(${axis}):${lower}(${axis}) + size(${value}, ${axis}) - 1`)
    .join(', ')})`;
}

function assignAllocatable(
  shim: Shim,
  { type, dimensions: { length: rank } }: Variable,
  target: string,
  actual: Actual,
): string[] {
  const { value, present } = actual;
  const free = when(`allocated(${target})`, `deallocate (${target})`);
  // gfortran's assignment to an array of deferred-length strings in a component sets every element to the last.
  if (type.base === 'character' && type.length === 'deferred' && rank > 0)
    return [free, when(present, `allocate (${target}${keptBounds(shim, rank, target, actual)}, source=${value})`)];
  if (type.base !== 'derived' && type.base !== 'unlimited') return guarded(present, [`${target} = ${value}`], [free]);
  // The new value may be part of the old, so it is copied before that is freed.
  const copy = shim.declare(
    'copy',
    `${type.base === 'derived' ? shim.objectType(type) : 'class(*)'}, allocatable`,
    colons(rank),
  );
  const bounds = keptBounds(shim, rank, target, actual);
  const isExact = type.base === 'derived' && !type.polymorphic;
  const make =
    isExact && rank === 0
      ? [`allocate (${copy})`, `${copy} = ${value}`]
      : [`allocate (${copy}${bounds}, source=${value})`];
  const mend = isExact ? mendCopy(shim.library, type.definition, copy, value) : [];
  // gfortran's move_alloc loses the length of a string in a class(*).
  const move =
    type.base === 'derived' ? `call move_alloc(${copy}, ${target})` : `allocate (${target}${bounds}, source=${copy})`;
  return [...guarded(present, [...make, ...mend]), free, when(`allocated(${copy})`, move)];
}

export function assignment(shim: Shim, variable: Variable, target: string, actual: Actual): string[] {
  const { type, attributes, dimensions } = variable;
  if (attributes.has('pointer')) return assignPointer(variable, target, actual);
  if (attributes.has('allocatable')) return assignAllocatable(shim, variable, target, actual);
  const copied = (statement: string, to: string, from: string): string[] => [
    statement,
    ...(type.base === 'derived' ? mendCopy(shim.library, type.definition, to, from) : []),
  ];
  const { value } = actual;
  if (type.base !== 'derived' || dimensions.length === 0) return copied(`${target} = ${value}`, target, value);
  // The objects may be the array's own, in another order.
  const copy = shim.declare('copy', `${shim.objectType(type)}, allocatable`, colons(dimensions.length));
  return [
    ...copied(`allocate (${copy}, source=${value})`, copy, value),
    ...copied(`${target} = ${copy}`, target, copy),
  ];
}
