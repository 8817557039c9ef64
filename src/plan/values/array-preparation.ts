/** The steps that make an `Operand` of an array, a string or a rare scalar. */
import { type IntrinsicType, intrinsicOf } from '../intrinsics.js';
import { scriptName, spelt } from '../names.js';
import type { Parameter } from '../parameters.js';
import { type Computed, type Preparation, usesIndices } from '../preparation.js';
import { Refusal, refuse } from '../refusal.js';
import { fitted } from '../steps.js';
import { addFit, COMMON_SHAPE, hasBounds, knownExtents } from './shapes.js';
import { unlessMissing } from './value.js';

export interface ArrayPlan {
  /** Whether JavaScript has an operand for it ahead of the call. */
  exists: boolean;
  /** It is always fbind's own, and never the caller's. */
  isFresh: boolean;
  /** It takes an array of lower rank too, as under f2py. */
  isLoose: boolean;
  /** The element of an allocatable output whose length Fortran has to be told. */
  length?: string;
  /** Set for a vector whose only check is that of its length, if it has to have one. */
  vector?: { length: string | undefined };
}

/** The element of the values that a record holds. */
export function elementAt(type: IntrinsicType, slot: number): string {
  return type.base === 'character'
    ? `$.textAt(${slot}, ${type.kind}, ${type.length === 'deferred'})`
    : intrinsicOf(type).element;
}

function elementFor(parameter: Parameter, preparation: Preparation, value: string): Computed {
  const { variable, rank, allocated } = parameter;
  const type = variable.type as IntrinsicType;
  if (type.base !== 'character') return { text: intrinsicOf(type).element, needs: [] };
  const kind = type.kind === 1 ? '' : `, ${type.kind}`;
  const { length } = type;
  if (typeof length === 'string') {
    const size =
      allocated || variable.intent === 'out'
        ? String(preparation.context.options.defaultStringLength)
        : `$.lengthOf(${value}${kind})`;
    return { text: `$.${length === 'deferred' ? 'exactText' : 'text'}(${size}${kind})`, needs: [] };
  }
  const isLetter = length.kind === 'integer' && length.value === 1n && rank === 0 && variable.node === 'Argument';
  if (isLetter) return { text: `$.letter(${kind.slice(2)})`, needs: [] };
  try {
    const { text, needs } = preparation.compute(length, 'integer');
    return { text: `$.text(${text}${kind})`, needs };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return refuse(`the length of ${parameter.name} cannot be worked out: ${error.message}`, variable.location);
  }
}

/** Fresh memory of the declared shape, set to the default if there is one. */
function allocation(
  parameter: Parameter,
  preparation: Preparation,
  extents: (Computed | undefined)[] | undefined,
): Computed {
  const { variable, site, rank, elemental, name } = parameter;
  const { default: initial } = variable.rules;
  const first = initial && preparation.compute(initial, variable.type.base, rank);
  const element = elementFor({ ...parameter, allocated: !first }, preparation, first?.text ?? '');
  if (rank > 0 && (!extents || extents.includes(undefined)))
    refuse(`${name} has no dimensions to be allocated by`, variable.location);
  const known = (extents ?? []) as Computed[];
  const shape = elemental ? COMMON_SHAPE : `[${known.map(({ text }) => text).join(', ')}]`;
  const made =
    rank === 1
      ? `$.newVector(${element.text}, ${known[0]?.text}, ${site})`
      : `$.newArray(${element.text}, ${shape}, ${site})`;
  const isZero = first?.text === '0' && variable.type.base !== 'character';
  const filled = first && !isZero ? `.fill((${usesIndices(initial) ? 'indices$' : ''}) => (${first.text}))` : '';
  const needs = [element, ...known, ...(first ? [first] : [])]
    .flatMap((each) => each.needs)
    .filter((need) => need !== variable.name);
  return { text: made + filled, needs: elemental ? [...needs, COMMON_SHAPE] : needs };
}

function conversion(parameter: Parameter, preparation: Preparation, isLoose: boolean): Computed {
  const { variable, given, site, rank, writable } = parameter;
  const { text, needs } = elementFor(parameter, preparation, given);
  const copied = variable.attributes.has('allocatable');
  const access = `'${!writable || copied ? 'read' : variable.intent === 'out' ? 'fill' : 'write'}'`;
  if (rank === 0) return { text: `$.single(${given}, ${text}, ${site}, ${access})`, needs };
  const reader = isLoose ? 'looseArray' : rank > 1 && !hasBounds(parameter) ? 'shapedArray' : 'array';
  return { text: `$.${reader}(${given}, ${text}, ${rank}, ${site}, ${access})`, needs };
}

/** What a signature asks of the memory that Fortran gets. */
function addRules(parameter: Parameter, preparation: Preparation): void {
  const {
    variable: { name, rules },
    local,
    rank,
    input,
    given,
    optional,
  } = parameter;
  const lines: string[] = [];
  const target = `${local}${optional ? '?.' : '.'}`;
  if (rules.overwrite && input !== 'none' && rank > 0) {
    const flag = {
      name: scriptName(spelt(`overwrite_${name}`), preparation.context.options.naming),
      given: `${local}overwrite`,
    };
    const byDefault = rules.overwrite === 'overwrite';
    preparation.flags.push({
      ...flag,
      doc: `Lets Fortran work in the caller's own ${parameter.name}. By default ${byDefault}.`,
    });
    lines.push(
      `if (${given} !== undefined && !$.flag(${flag.given}, ${byDefault}, ${parameter.site.replace(/: .*/, `: ${flag.name}'`)})) ${target}detach();`,
    );
  }
  if (rules.aligned && rank > 0) lines.push(`${target}aligned(${rules.aligned});`);
  if (rules.c && rank > 1) lines.push(`${target}byRows();`);
  if (lines.length > 0) preparation.steps.push({ stage: 'allocate', needs: [fitted(name)], lines });
}

function plainVector(parameter: Parameter, extents: (Computed | undefined)[] | undefined): ArrayPlan['vector'] {
  const { variable, rank, optional, nullable, allocated, returned, input } = parameter;
  const { type, rules, dimensions } = variable;
  const isPlain = (type.base === 'integer' || type.base === 'real') && intrinsicOf(type).direct && rank === 1;
  const hasRules =
    rules.overwrite ||
    rules.aligned ||
    rules.default ||
    (dimensions[0]?.kind === 'assumed-size' && dimensions[0].documented);
  if (!isPlain || hasRules || optional || nullable || (!allocated && (returned || input !== 'positional')))
    return undefined;
  return { length: extents?.[0]?.text };
}

export function prepareArray(parameter: Parameter, preparation: Preparation): ArrayPlan {
  const extents = knownExtents(parameter, preparation);
  const { variable, given, local, site, input, allocated, optional, nullable, rank, isResult, elemental } = parameter;
  const { steps, procedure, origin, context } = preparation;
  const type = variable.type as IntrinsicType;
  if ((type.base === 'real' || type.base === 'complex') && type.kind > 8) {
    context.report({
      severity: 'note',
      message: `${type.base}(${type.kind}) values of ${procedure.name} are rounded to JavaScript's doubles`,
      location: procedure.location,
    });
  }
  const isLoose = procedure.rules.listed === true && hasBounds(parameter) && variable.intentOrigin !== 'declared';
  const plan: ArrayPlan = { exists: true, isFresh: input === 'none', isLoose };
  const add = (stage: 'convert' | 'allocate', { text, needs }: Computed): void => {
    steps.push({ stage, provides: isResult ? undefined : variable.name, needs, lines: [`const ${local} = ${text};`] });
  };
  // Fortran works out the shape and length of any other result by itself.
  if (isResult && (origin || !(elemental || (extents && intrinsicOf(type).direct)))) return { ...plan, exists: false };
  if (allocated && nullable) {
    if (optional) add('convert', { text: `$.wanted(${given}, ${site}) || undefined`, needs: [] });
    const told =
      type.base === 'character' && type.length !== 'deferred' ? elementFor(parameter, preparation, '') : undefined;
    // It may take a call of its own to work out, which cannot be made once the frame is being written.
    if (told) steps.push({ stage: 'compute', needs: told.needs, lines: [`const ${local}element = ${told.text};`] });
    return { ...plan, exists: false, length: told && `${local}element` };
  }
  if (input === 'none') {
    add('allocate', allocation(parameter, preparation, extents));
  } else if (allocated || (!optional && (input === 'option' || variable.rules.default))) {
    const made = allocation(parameter, preparation, extents);
    const converted = conversion(parameter, preparation, isLoose);
    const supplied =
      allocated && (rank === 0 || elemental) ? `$.wanted(${given}, ${site}) ? ${made.text} : undefined` : undefined;
    const asked = `${given} === undefined || ${given} === false ? undefined : ${given} === true`;
    const text = supplied ?? `${optional ? asked : `${given} === undefined`} ? ${made.text} : ${converted.text}`;
    add('allocate', { text, needs: [...made.needs, ...converted.needs] });
  } else {
    const converted = conversion(parameter, preparation, isLoose);
    add('convert', { ...converted, text: unlessMissing(parameter, converted.text) });
  }
  if (extents && input !== 'none') addFit(parameter, preparation, extents, optional);
  addRules(parameter, preparation);
  return { ...plan, vector: plainVector(parameter, extents) };
}
