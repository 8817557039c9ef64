/** The steps that make ready an array of intrinsic values, or a rare scalar as one of rank 0. */
import { subexpressions } from '../../tree/expression.js';
import type { Draft } from '../calls/draft.js';
import { addFit, type Declared, isOldAssumedSize } from '../calls/extents.js';
import { hasBounds, mayBeStored } from '../calls/parameters.js';
import { extentOf, linear } from '../calls/sizes.js';
import type { Parameter } from '../data/call.js';
import type { Formula } from '../data/formula.js';
import type { Elements, Mode, Named, Preparing } from '../data/steps.js';
import type { IntrinsicType } from '../data/types.js';
import { scriptName, spelt } from '../names.js';
import { refuse } from '../refusal.js';
import { isLetter, lengthOf } from './text.js';

export function elementsOf(parameter: Parameter, draft: Draft): Elements {
  const type = parameter.variable.type as IntrinsicType;
  return type.base === 'character'
    ? { type, length: lengthOf(parameter, draft) ?? 'longest', isLetter: isLetter(parameter) }
    : { type };
}

export const lengthIn = ({ length }: Elements): Formula | undefined => (length === 'longest' ? undefined : length);

/** Whether it is `a(*)` or `a(n*m)`, which is storage rather than a vector. */
function isStorage(parameter: Parameter): boolean {
  const [only] = parameter.variable.dimensions;
  if (parameter.rank !== 1 || only?.kind !== 'explicit') return parameter.rank === 1 && only?.kind === 'assumed-size';
  const parts = [...subexpressions(extentOf(only))];
  const multipliesSizes = parts.some(
    (part) => part.kind === 'binary' && (part.operator === '*' || part.operator === '**') && !linear(part),
  );
  return multipliesSizes || isOldAssumedSize(parameter);
}

export function modesOf(parameter: Parameter, draft: Draft, takesStrides: boolean): Mode[] {
  const { variable, rank, writable, returned, nullable } = parameter;
  const isWritten = writable && !variable.attributes.has('allocatable');
  const isLoose = draft.procedure.rules.listed === true && hasBounds(variable) && variable.intentOrigin !== 'declared';
  const modes: Record<Mode, boolean> = {
    write: isWritten && variable.intent !== 'out',
    fill: isWritten && variable.intent === 'out',
    strided: takesStrides || (variable.rules.c === true && rank > 1),
    shaped: rank > 1 && !hasBounds(variable),
    storage: isStorage(parameter) && !returned,
    loose: isLoose,
    lasting: mayBeStored(variable) || (returned && !nullable && rank !== 0),
  };
  return (Object.keys(modes) as Mode[]).filter((mode) => modes[mode]);
}

/** Fresh memory of the declared shape, set to the default if there is one. */
function allocation(
  parameter: Parameter,
  draft: Draft,
  extents: Declared | undefined,
): NonNullable<Named<'read-array'>['made']> {
  const { variable, rank, name } = parameter;
  if (rank > 0 && (!extents || extents.includes(undefined)))
    refuse(`${name} has no dimensions to be allocated by`, variable.location);
  const initial = variable.rules.default && draft.formula(variable.rules.default, variable.type.base, rank);
  const isZero = initial?.is === 'literal' && initial.value === 0;
  return {
    shape: draft.isElemental ? 'common' : ((extents ?? []) as Formula[]),
    initial: isZero ? undefined : initial,
  };
}

/** What a signature asks of the memory that Fortran gets. */
function arrange(parameter: Parameter, draft: Draft): void {
  const { variable, rank, input, name } = parameter;
  const { overwrite, aligned, c } = variable.rules;
  const steps: Preparing[] = [];
  if (overwrite && input !== 'none' && rank > 0) {
    const flag = scriptName(spelt(`overwrite_${variable.name}`), draft.context.options.naming);
    const byDefault = overwrite === 'overwrite';
    draft.flags.push({ name: flag, doc: `Lets Fortran work in the caller's own ${name}. By default ${byDefault}.` });
    steps.push({ op: 'detach-array', parameter, flag, site: `${draft.label}: ${flag}`, byDefault });
  }
  if (aligned && rank > 0) steps.push({ op: 'align-array', parameter, bytes: aligned });
  if (c && rank > 1) steps.push({ op: 'order-by-rows', parameter });
  if (steps.length > 0) draft.pending.push({ steps, stage: 'arrange', needs: [{ of: parameter, fitted: true }] });
}

/** With `narrows`, the array has to have just its declared shape. */
export function prepareArray(
  parameter: Parameter,
  draft: Draft,
  extents: Declared | undefined,
  modes: Mode[],
  narrows: boolean,
): void {
  const { variable, input, allocated, optional } = parameter;
  const elements = elementsOf(parameter, draft);
  const mayBeMade =
    input === 'none' || allocated || (!optional && (input === 'option' || variable.rules.default !== undefined));
  const made = mayBeMade ? allocation(parameter, draft, extents) : undefined;
  const steps: Preparing[] = [
    { op: 'choose-elements', parameter, elements, initial: made?.initial },
    { op: 'read-array', parameter, modes, made },
  ];
  const shape = Array.isArray(made?.shape) ? made.shape : [];
  draft.prepare(parameter, made ? 'allocate' : 'convert', steps, [lengthIn(elements), ...shape, made?.initial]);
  if (extents && input !== 'none')
    addFit(draft, parameter, extents, (declared) => ({ op: 'fit-array', parameter, ...declared, narrows }));
  arrange(parameter, draft);
}
