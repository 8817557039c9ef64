/** Elemental procedures, given arrays. C runs one of numbers and logicals over its arrays; any other is mapped here. */
import { type ArrayArgument, rankOf } from '../arguments/arguments.js';
import { newArray, newElements } from '../arguments/outputs.js';
import { columnMajor, nest, sizeOf } from '../arrays/layout.js';
import { ownMemory } from '../arrays/memory.js';
import { present } from '../arrays/ndarray.js';
import { depthOf, elementIn, isView, NestedSource, readView, type Source, ViewSource } from '../arrays/sources.js';
import { outOfRange, wrongType } from '../errors.js';
import { type Element, elementOfStorage, trueLength } from '../values/elements.js';
import { checkOptions } from './options.js';

function refuseShapes(procedure: string, a: readonly number[], b: readonly number[]): never {
  return outOfRange(`${procedure}: the arrays`, 'have one shape', `${a.join(' x ')} and ${b.join(' x ')}`);
}

function refuseRepeated(site: string, value: unknown): never {
  return wrongType(site, 'an array like the other arguments, since Fortran writes to it', value);
}

/** What the arrays of one call have in common: the length of vectors, and otherwise a shape. Scalars have none. */
export type CommonShape = number | readonly number[] | undefined;

const extentsOf = (shape: CommonShape): readonly number[] => (typeof shape === 'number' ? [shape] : (shape ?? []));

/** The shape so far, once it has been checked against another array's. */
export function withShapeOf(
  shape: CommonShape,
  array: ArrayArgument | undefined,
  size: number,
  procedure: string,
): CommonShape {
  if (array === undefined || rankOf(array) === 0) return shape;
  const own = ArrayBuffer.isView(array) || rankOf(array) === 1 ? size : array.shape;
  if (shape === undefined || shape === own || String(shape) === String(own)) return own;
  return refuseShapes(procedure, extentsOf(shape), extentsOf(own));
}

export function commonCount(shape: CommonShape): number {
  return typeof shape === 'number' ? shape : sizeOf(extentsOf(shape));
}

export function checkNotRepeated(array: ArrayArgument | undefined, shape: CommonShape, site: string): void {
  if (shape !== undefined && array !== undefined && !ArrayBuffer.isView(array) && rankOf(array) === 0)
    refuseRepeated(site, array.source);
}

export function newOfShape(element: Element, shape: CommonShape, site: string): ArrayArgument {
  const isVector = typeof shape === 'number' && element.family !== 'character';
  return isVector ? newElements(element, shape, site) : newArray(element, [...extentsOf(shape)], site);
}

/** One argument or output of a mapped procedure. */
export interface Mapped {
  name: string;
  /** Set for the types that typed arrays hold. */
  element?: Element;
  /** Unset for a method's object, and for an option that only asks for an output. */
  isArray?: boolean;
  /** For an input with no `element`: throws what the procedure would, so that a bad element is found before Fortran is entered. */
  check?: (value: unknown, site: string) => unknown;
  /** An input that the procedure changes: it `returns` the new value, or changes an object `in place`. */
  changes?: 'returns' | 'in place';
}

export interface Mapping {
  procedure: string;
  takes: Mapped[];
  options: Mapped[];
  outputs: Mapped[];
  /** Whether the procedure gives an object by name: for scalars, and for arrays. */
  namesOutputs: [boolean, boolean];
}

function sourceOf(value: unknown, { element, changes }: Mapped, site: string): Source | undefined {
  if (Array.isArray(value)) return new NestedSource(value, depthOf(value), site, changes && element);
  if (!elementOfStorage(value)) return isView(value) ? new ViewSource(readView(value, element, site), site) : undefined;
  const stored = elementIn(value, undefined, element) as Element;
  if (changes && stored.dtype !== element?.dtype)
    wrongType(site, `an array of ${element?.dtype ?? 'such values'}`, value);
  const data = value as Float64Array;
  return new ViewSource(
    { data, element: stored, shape: [trueLength(data) / stored.lanes], stride: [1], offset: 0 },
    site,
  );
}

interface Input {
  argument: Mapped;
  site: string;
  value: unknown;
  source: Source | undefined;
  items: unknown[];
}

function inputOf(procedure: string, argument: Mapped, value: unknown): Input {
  const site = `${procedure}: ${argument.name}`;
  const { element, check, isArray } = argument;
  const source = isArray ? sourceOf(value, argument, site) : undefined;
  const scratch = element && ownMemory(element, 1, site);
  const [items, each] = [[] as unknown[], `${procedure}: each element of ${argument.name}`];
  source?.each((item, index) => {
    if (scratch) element.write(scratch, 0, item, each);
    else check?.(item, each);
    items[index] = item;
  });
  if (argument.changes === 'in place' && new Set(items).size < items.length)
    outOfRange(site, 'hold each object once, since Fortran may write to them', 'one twice');
  return { argument, site, value, source, items };
}

function gathered({ name, element }: Mapped, values: unknown[], shape: number[]): unknown {
  if (!element) return nest(shape, columnMajor(shape), 0, (index) => values[index]);
  const data = ownMemory(element, values.length, name);
  for (const [index, value] of values.entries()) element.write(data, index, value, name);
  return present(element, data, shape);
}

/** The arguments of each call that the arrays make, and the way to put the results of those together. */
function callsOf(
  { procedure, takes, options, outputs, namesOutputs }: Mapping,
  values: unknown[],
  extraKeys: string[],
): { calls: unknown[][]; combine(results: unknown[]): unknown } {
  const given = (values[takes.length] ?? {}) as Record<string, unknown>;
  checkOptions(values[takes.length], procedure, [...options.map(({ name }) => name), ...extraKeys]);
  const positional = takes.map((argument, i) => inputOf(procedure, argument, values[i]));
  const named = options.flatMap((each) =>
    given[each.name] === undefined ? [] : inputOf(procedure, each, given[each.name]),
  );
  const inputs = [...positional, ...named];
  const [shape = [], ...others] = inputs.flatMap(({ source }) => (source ? [source.shape] : []));
  for (const other of others) if (String(other) !== String(shape)) refuseShapes(procedure, shape, other);
  for (const { argument, source, site, value } of inputs) if (argument.changes && !source) refuseRepeated(site, value);

  const calls = Array.from({ length: sizeOf(shape) }, (_, index) => {
    const item = ({ source, items, value }: Input): unknown => (source ? items[index] : value);
    const chosen = Object.fromEntries(named.map((input) => [input.argument.name, item(input)]));
    return [...positional.map(item), ...(values.length > takes.length ? [{ ...given, ...chosen }] : [])];
  });
  const combine = (results: unknown[]): unknown => {
    const all = ({ name }: Mapped): unknown[] =>
      namesOutputs[0] ? results.map((each) => Reflect.get(each as object, name)) : results;
    for (const { argument, source, items } of inputs) {
      if (argument.changes !== 'returns') continue;
      for (const [index, value] of all(argument).entries()) if (value !== items[index]) source?.set(index, value);
    }
    const wanted = outputs.filter(
      ({ name }) => given[name] === true || !options.some((option) => option.name === name),
    );
    const made = wanted.map((output) => [output.name, gathered(output, all(output), shape)]);
    return namesOutputs[1] ? Object.fromEntries(made) : made[0]?.[1];
  };
  return { calls, combine };
}

type Scalar = (...values: never[]) => unknown;

export function mapElements<T>(mapping: Mapping, scalar: Scalar, values: unknown[]): T {
  const { calls, combine } = callsOf(mapping, values, []);
  return combine(calls.map((each) => scalar(...(each as never[])))) as T;
}

export async function mapElementsAsync<T>(mapping: Mapping, scalar: Scalar, values: unknown[]): Promise<T> {
  const { calls, combine } = callsOf(mapping, values, ['abortSignal']);
  return combine(await Promise.all(calls.map((each) => scalar(...(each as never[]))))) as T;
}
