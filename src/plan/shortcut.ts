/**
 * The start of a wrapper whose arrays are all plain vectors. Where the caller gives typed arrays of the right type and
 * length, it calls with nothing allocated, in a third of the time. Any other call goes on to the general code.
 */
import type { Call } from './call.js';
import { indent } from './names.js';
import type { Parameter } from './parameters.js';
import type { Preparation } from './preparation.js';
import { fitted, ordered } from './steps.js';
import { outputOf } from './values/value.js';

/** A vector of integers or reals that needs no conversion, as its value kind describes it. */
export interface Vector {
  parameter: Parameter;
  slot: number;
  element: string;
  storage: string;
  /** Unset where any length will do. */
  length: string | undefined;
  /** Whether a tiny one may travel in the frame: one of the caller's, and a new one. */
  inlinesGiven: boolean;
  inlinesNew: boolean;
  /** Whether Fortran is told its shape. */
  described: boolean;
}

/** What the arguments other than vectors add to the call. */
export interface Others {
  put: string[];
  read: string[];
  cleanUp: string[];
}

const isGiven = ({ parameter }: Vector): boolean => parameter.input !== 'none';
const dataOf = ({ parameter }: Vector): string =>
  parameter.allocated ? outputOf(parameter) : `${parameter.given} as $.TypedArray`;

function test(vector: Vector): string[] {
  const {
    parameter: { given, local, allocated },
    length,
  } = vector;
  if (length === undefined) return [];
  if (!allocated) return [`${local}.size === ${length}`];
  return [
    isGiven(vector) ? `(${given} === undefined ? ${length} >= 0 : ${local}size === ${length})` : `${length} >= 0`,
  ];
}

function allocation(vector: Vector): string[] {
  const { parameter, storage, length } = vector;
  const supplied = isGiven(vector) ? `(${parameter.given} as ${storage} | undefined) ?? ` : '';
  return parameter.allocated
    ? [`const ${outputOf(parameter)} = ${supplied}$.newStorage(${storage}, ${length}, ${parameter.site});`]
    : [];
}

function inlines(vector: Vector): string {
  const { parameter, inlinesGiven, inlinesNew } = vector;
  if (!parameter.allocated) return String(inlinesGiven);
  return inlinesNew && isGiven(vector) ? `${parameter.given} === undefined` : String(inlinesNew);
}

function put(vector: Vector): string[] {
  const { parameter, slot, element, storage, length, described } = vector;
  const size = length ?? `${parameter.local}.size`;
  const passed = `${dataOf(vector)}, ${size}, ${inlines(vector)}`;
  const putDoubles = parameter.allocated ? '$putOutputDoubles' : '$putDoubles';
  return [
    storage === 'Float64Array' ? `${putDoubles}(${slot}, ${passed});` : `$.putVector(${slot}, ${element}, ${passed});`,
    ...(described ? [`$.describeVector(${slot}, ${element}, ${size});`] : []),
  ];
}

function take(vector: Vector): string {
  const { slot, element, storage, length } = vector;
  const passed = `${dataOf(vector)}, ${length}, ${inlines(vector)}`;
  return storage === 'Float64Array'
    ? `$takeDoubles(${slot}, ${passed});`
    : `$.takeVector(${slot}, ${element}, ${passed});`;
}

/** `ending` gives the lines that return the result. */
export function shortcutOf(
  call: Call,
  routine: number,
  preparation: Preparation,
  others: Others,
  ending: (read: string[]) => string[],
): string[] {
  // A length may take a call of its own to work out, which cannot be made once the frame is being written.
  const computed = call.vectors.filter(({ length }) => length !== undefined && !/^[\w$]+$/.test(length));
  const lengths = computed.map(({ parameter, length }) => `const ${parameter.local}length = ${length};`);
  const vectors = call.vectors.map((each) =>
    computed.includes(each) ? { ...each, length: `${each.parameter.local}length` } : each,
  );
  if (vectors.length === 0 || vectors.length < call.arrays.length || others.cleanUp.length + call.passed.length > 0)
    return [];
  const own = new Set(vectors.flatMap(({ parameter: { variable } }) => [variable.name, fitted(variable.name)]));
  const isOwn = ({ provides, stage }: Preparation['steps'][number]): boolean =>
    provides === undefined ? stage === 'allocate' : own.has(provides);
  const prepared = ordered(preparation.steps.map((step) => (isOwn(step) ? { ...step, lines: [] } : step)));
  const text = [...prepared, ...lengths].join(' ');
  // The stand-in for an input has a size and nothing else, and an output has none.
  const isMisused = ({ parameter: { local, allocated } }: Vector): boolean =>
    text
      .split(`${local}.`)
      .slice(1)
      .some((after) => allocated || !after.startsWith('size'));
  if (vectors.some(isMisused)) return [];

  const inputs = vectors.filter(({ parameter }) => !parameter.allocated);
  const taken = vectors.filter(({ parameter, inlinesNew }) => parameter.allocated && inlinesNew);
  const calling = [
    ...vectors.flatMap(allocation),
    `$frame[0] = ${routine};`,
    ...others.put,
    ...vectors.flatMap(put),
    `$call(${vectors.map(dataOf).join(', ')});`,
    ...ending([...taken.map(take), ...others.read]),
  ];
  const when = (tests: string[], lines: string[]): string[] =>
    tests.length > 0 ? [`if (${tests.join(' && ')}) {`, ...indent(lines), '}'] : lines;
  const standIns = inputs.map(({ parameter: { local } }) => `const ${local} = { size: ${local}size };`);
  const body = [...standIns, ...prepared, ...lengths, ...when(vectors.flatMap(test), calling)];
  return [
    ...vectors
      .filter(isGiven)
      .map(({ parameter: { local, given }, storage }) => `const ${local}size = $sizeIf(${given}, ${storage});`),
    ...(inputs.length > 0
      ? when(
          inputs.map(({ parameter }) => `${parameter.local}size >= 0`),
          body,
        )
      : ['{', ...indent(body), '}']),
  ];
}
