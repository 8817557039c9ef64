/** The extents of a call's arrays: the sizes that follow from them, and the checks on them. */
import type { Expression } from '../../tree/expression.js';
import type { Parameter } from '../data/call.js';
import { type Formula, inquiry, literal, operation } from '../data/formula.js';
import type { Extents, Preparing } from '../data/steps.js';
import { refuse, unlessRefused } from '../refusal.js';
import { isIntrinsic } from '../values/api-types.js';
import { isScalar } from '../values/scalar.js';
import { type Draft, needsIn } from './draft.js';
import { wasGiven } from './formulas.js';
import { hasBounds, leaveToCaller } from './parameters.js';
import { extentOf, type Fixing, fixings, namesIn, solved } from './sizes.js';

export type Declared = Extents['extents'];

function extentsOf(draft: Draft, parameter: Parameter, axes?: number): Declared {
  const dimensions = parameter.variable.dimensions.slice(0, axes);
  return dimensions.map((each) => (each.kind === 'explicit' ? draft.size(extentOf(each), parameter) : undefined));
}

/**
 * The extents of an array, where all that are not assumed can be worked out. Where they cannot, an output is left for
 * the caller to supply, and an array that goes unchecked is reported.
 */
export function knownExtents(draft: Draft, parameter: Parameter): Declared | undefined {
  const { variable, name, isResult, input, allocated } = parameter;
  if (!hasBounds(variable)) return undefined;
  const extents = unlessRefused(
    () => extentsOf(draft, parameter),
    ({ message: reason }) => {
      if (isResult) return undefined;
      if (input === 'none' && variable.rules.hide)
        refuse(`the size of ${name} cannot be worked out: ${reason}`, variable.location);
      if (allocated) leaveToCaller(parameter);
      draft.notes.push({ parameter, text: 'Its size is not checked.' });
      const message = `${draft.procedure.name}: the size of ${name} cannot be checked, since ${reason}`;
      const hint = allocated ? `${name} is therefore not returned: pass an array for it, to be filled` : undefined;
      draft.context.report({ severity: 'warning', message, location: variable.location, hint });
      return undefined;
    },
  );
  if (allocated && !variable.rules.hide && extents?.some((extent) => draft.isEvaluated(extent))) {
    // Programs written for 0.1 give such an output themselves, and expect a result without it.
    if (draft.isFilling || parameter.optional) leaveToCaller(parameter);
    else draft.evaluated.push(parameter);
  }
  return extents;
}

/** Makes an option of each integer that an input array's extent fixes. */
export function dropSizes(draft: Draft): void {
  const inputs = draft.parameters.filter(({ input, allocated }) => input === 'positional' && !allocated);
  const found = fixings(inputs.map(({ variable }) => variable));
  const waitsFor = new Map<string, string[]>();
  for (const size of new Set(found.flatMap(({ name }) => draft.byName.get(name) ?? []))) {
    const { intent, rules, type, name } = size.variable;
    if (
      !isScalar(size) ||
      type.base !== 'integer' ||
      size.optional ||
      intent === 'out' ||
      rules.required ||
      rules.default
    )
      continue;
    const own = found.filter((fixing) => fixing.name === name);
    draft.sizes.set(size, () => sizeDefault(draft, size, own, waitsFor));
    if (size.input === 'positional') size.input = 'option';
  }
}

/** The value of a size that the caller left out. `waitsFor` has the other sizes that each such value needs. */
function sizeDefault(draft: Draft, size: Parameter, found: Fixing[], waitsFor: Map<string, string[]>): Formula {
  const own = size.variable.name;
  const arrayOf = ({ array }: Fixing): Parameter => draft.byName.get(array.name) as Parameter;
  const dependsOnSize = (name: string): boolean =>
    name === own ||
    (waitsFor.get(name) ?? draft.byName.get(name)?.variable.rules.default?.names ?? []).some(
      (need) => need !== name && dependsOnSize(need),
    );
  // The last extent of a flat array follows from the others, where those do not in turn wait for this size.
  const fromFlat = (fixing: Fixing): Formula | undefined => {
    const array = arrayOf(fixing);
    if (fixing.axis !== array.rank - 1) return undefined;
    const leading = unlessRefused(
      () => extentsOf(draft, array, fixing.axis),
      () => [undefined],
    );
    const needs = needsIn(leading);
    if (leading.includes(undefined) || needs.some(({ of, fitted }) => fitted || dependsOnSize(of.variable.name)))
      return undefined;
    waitsFor.set(
      own,
      needs.map(({ of }) => of.variable.name),
    );
    return solved(fixing, inquiry('last-extent', array, ...(leading as Formula[])));
  };
  const [first] = found as [Fixing];
  draft.notes.push({ parameter: size, text: `By default it follows from ${arrayOf(first).name}.` });
  waitsFor.set(own, []);
  // A vector always shows its extent, so no later array is needed. As under f2py, a flat array that nothing else explains is one column.
  const vector = found.find((fixing) => arrayOf(fixing).rank === 1);
  const column = draft.procedure.rules.listed && first.axis === 0 ? first : undefined;
  const asVector = (fixing: Fixing | undefined): Formula | undefined =>
    fixing && solved(fixing, inquiry('size', arrayOf(fixing)));
  const last = asVector(vector) ??
    found.reduce<Formula | undefined>((flat, fixing) => flat ?? fromFlat(fixing), undefined) ??
    asVector(column) ?? { is: 'missing', size, array: arrayOf(found.at(-1) as Fixing) };
  return found.slice(0, vector && found.indexOf(vector)).reduceRight((otherwise: Formula, fixing) => {
    const array = arrayOf(fixing);
    return operation(
      'choose',
      inquiry('has-shape', array),
      solved(fixing, inquiry('extent', array, literal(fixing.axis))),
      otherwise,
    );
  }, last);
}

function either(tests: Formula[]): Formula {
  const open: Formula[] = tests.filter((test) => test.is !== 'literal');
  if (open.length === 0 || tests.some((test) => test.is === 'literal' && test.value))
    return literal(tests.some((test) => test.is === 'literal' && test.value));
  return open.reduce((all, test) => operation('||', all, test));
}

/** A test for each size that an expression rests on, of whether the caller gave it. */
function givenSizes(draft: Draft, expression: Expression, seen = new Set<string>()): Formula[] {
  return namesIn(expression).flatMap((name) => {
    const size = draft.byName.get(name);
    if (!size || !isScalar(size) || seen.has(name)) return [];
    seen.add(name);
    const { default: fallback } = size.variable.rules;
    return [
      size.input === 'positional' ? literal(true) : wasGiven(size),
      ...(fallback ? givenSizes(draft, fallback, seen) : []),
    ];
  });
}

/** `X(1)` in fixed form is how an assumed size was written before there was `*`. */
export function isOldAssumedSize({ variable, allocated }: Parameter): boolean {
  const last = variable.dimensions.at(-1);
  const isOne = last?.kind === 'explicit' && !last.lower && last.upper.kind === 'integer' && last.upper.value === 1n;
  return isOne && !allocated && variable.intentOrigin !== 'declared' && variable.node === 'Argument';
}

/** Callers allocate one once, for their largest problem. `y(n)` is no such array, since its length means something. */
function isWorkArray({ variable: { intent, node, rules, type }, rank }: Parameter, extent: Expression): boolean {
  const written = extent.kind === 'signature' ? extent.parsed : extent;
  const isSize =
    written?.kind === 'name' || (written?.kind === 'call' && ['size', 'len', 'shape'].includes(written.name));
  return rank === 1 && isIntrinsic(type) && node === 'Argument' && intent === undefined && !rules.returned && !isSize;
}

/** Where a signature works out a negative extent, any will do. */
function expectedExtent(
  draft: Draft,
  parameter: Parameter,
  extent: Formula | undefined,
  axis: number,
): Formula | undefined {
  const dimension = parameter.variable.dimensions[axis];
  if (!extent || parameter.optional || dimension?.kind !== 'explicit') return extent;
  const { upper } = dimension;
  const mayBeNegative =
    upper.kind === 'name'
      ? /\?|^-/.test(draft.byName.get(upper.name)?.variable.rules.default?.text ?? '')
      : upper.kind === 'signature' && upper.text.includes('?');
  return mayBeNegative
    ? operation('choose', operation('<', extent, literal(0)), inquiry('extent', parameter, literal(axis)), extent)
    : extent;
}

/** Adds the steps that check what the caller gave against the declared extents. `fit` makes the first of them. */
export function addFit(
  draft: Draft,
  parameter: Parameter,
  known: Declared,
  fit: (extents: Extents) => Preparing,
): void {
  const { variable, rank } = parameter;
  const declared = isOldAssumedSize(parameter) ? known.with(-1, undefined) : known;
  const extents = declared.map((extent, axis) => expectedExtent(draft, parameter, extent, axis));
  // A signature may hand Fortran the array's own extents, which narrowing would make wrong.
  const mayNarrow = !draft.parameters.some((each) => each.variable.rules.default?.names.includes(variable.name));
  const mayExceed = variable.dimensions.map((dimension, axis) => {
    if (dimension.kind !== 'explicit' || !(mayNarrow || axis === rank - 1)) return literal(false);
    if (axis === rank - 1 && !parameter.allocated && known.some((each) => draft.isEvaluated(each)))
      return literal(true);
    const extent = extentOf(dimension);
    const asWork = isWorkArray(parameter, extent) ? [inquiry('is-typed-array', parameter)] : [];
    return either([...givenSizes(draft, extent), ...asWork]);
  });
  const last = variable.dimensions.at(-1);
  const documented = last?.kind === 'assumed-size' && isIntrinsic(variable.type) ? last.documented : undefined;
  const least =
    documented &&
    unlessRefused(
      () => draft.formula(documented, 'integer'),
      () => undefined,
    );
  if (!least && !extents.at(-1)) draft.notes.push({ parameter, text: 'Its size is assumed, and cannot be checked.' });
  const steps: Preparing[] = extents.some(Boolean) ? [fit({ extents, mayExceed })] : [];
  if (least) {
    const ofFlat = inquiry('last-extent', parameter, ...(extents.slice(0, -1) as Formula[]));
    const ofAny = operation(
      'choose',
      inquiry('has-shape', parameter),
      inquiry('extent', parameter, literal(rank - 1)),
      ofFlat,
    );
    steps.push({ op: 'check-last-extent', parameter, actual: rank === 1 ? inquiry('size', parameter) : ofAny, least });
  }
  const others = needsIn([...extents, least]).filter(({ of }) => of !== parameter);
  draft.pending.push({
    steps,
    stage: 'fit',
    needs: [{ of: parameter, fitted: false }, ...others],
    gives: { of: parameter, fitted: true },
  });
}
