/** Decides how JavaScript gives each argument, and whether it gets it back. */
import type { Procedure, Variable } from '../tree/nodes.js';
import type { Context } from './context.js';
import { rankOf } from './declarations.js';
import { quoted, scriptName, spelt } from './names.js';
import { refuse } from './refusal.js';

export interface Parameter {
  variable: Variable;
  /** Its name in options, results and messages. */
  name: string;
  /** The identifiers of what the caller gave, and of that value checked and converted. */
  given: string;
  local: string;
  /** The literal that names it in a message. */
  site: string;
  /** -1 for any. */
  rank: number;
  input: 'positional' | 'option' | 'none';
  /** An output that fbind allocates, unless the caller's option supplies it. */
  allocated: boolean;
  returned: boolean;
  /** Fortran may write to what the caller gave. */
  writable: boolean;
  /** Fortran's own `optional`. */
  optional: boolean;
  /** Allocatable or pointer, so that it may have no value at all. */
  nullable: boolean;
  isResult: boolean;
  /** One of the arrays of an elemental call. */
  elemental: boolean;
  /** The object of a method. */
  isSelf: boolean;
  /** Remarks for its documentation. */
  notes: string[];
}

export interface Roles {
  label: string;
  /** The object of a method, which may be no argument of the procedure. */
  self?: { variable: Variable; asThis: boolean };
  elemental?: boolean;
}

export function isDeferred({ attributes }: Variable): boolean {
  return attributes.has('allocatable') || attributes.has('pointer');
}

/** An identifier for a local of a wrapper, which hides nothing that the wrapper uses. */
export function localName(context: Context, name: string, taken: Set<string>): string {
  let local = name.replace(/[^\w]/g, '_');
  while (context.scriptNames.has(local) || taken.has(local)) local += '_';
  taken.add(local);
  return local;
}

function assignRole(parameter: Parameter): void {
  const { variable, rank, nullable, optional } = parameter;
  const { intent, rules, type, attributes } = variable;
  const isObject = type.base === 'derived' || type.base === 'unlimited';
  if (type.base === 'procedure' || parameter.isSelf) {
    parameter.writable = intent !== 'in';
  } else if (rules.hide || rules.aux) {
    Object.assign(parameter, { input: 'none', allocated: true, returned: intent === 'out' || rules.returned === true });
  } else if (intent === 'out') {
    const shaped = parameter.elemental || variable.dimensions.every(({ kind }) => kind === 'explicit');
    const makeable =
      type.base !== 'unlimited' &&
      !(type.base === 'derived' && (type.definition.abstract || (type.polymorphic && rank !== 0)));
    parameter.allocated = parameter.returned = nullable || (shaped && makeable);
    parameter.writable = true;
    const suppliable =
      !nullable && !parameter.isResult && (type.base === 'derived' ? rank === 0 : rank !== 0 && !parameter.elemental);
    if (parameter.allocated) parameter.input = optional || suppliable ? 'option' : 'none';
  } else {
    const byValue = attributes.has('value') || (rank === 0 && rules.c === true && type.base !== 'character');
    // What a signature returns, or may copy, is not written back to the array that it was converted from.
    const detached = rank !== 0 && (rules.returned || rules.overwrite) && !rules.inPlace;
    parameter.writable = (intent !== 'in' || attributes.has('pointer')) && !byValue && !detached;
    const returnsChange = intent === 'inout' && rank === 0 && !byValue && type.base !== 'derived';
    parameter.returned = rules.returned === true || returnsChange || (nullable && intent !== 'in');
    if (isObject && !nullable && rules.returned) parameter.returned = false;
  }
  if (parameter.input === 'positional' && !rules.required && (optional || rules.optional)) parameter.input = 'option';
}

export function parametersOf(
  context: Context,
  procedure: Procedure,
  { label, self, elemental = false }: Roles,
): Parameter[] {
  const { naming } = context.options;
  const extras = (procedure.rules.extras ?? []).filter(({ type, rules }) => type.base !== 'procedure' || !rules.hide);
  const passed = procedure.arguments.filter(({ type }) => type.base !== 'label');
  const result: Variable[] = procedure.result ? [{ ...procedure.result, intent: 'out' }] : [];
  const variables = [
    ...(self && !passed.includes(self.variable) ? [self.variable] : []),
    ...passed,
    ...extras,
    ...result,
  ];
  const [locals, names] = [new Set<string>(['signal']), new Set<string>(['abortSignal'])];
  return variables.map((variable) => {
    const isResult = variable === result[0];
    const isSelf = variable === self?.variable;
    if (variable.problem) refuse(`${isResult ? 'its result' : variable.name}: ${variable.problem}`, variable.location);
    if (variable.attributes.has('coarray')) refuse(`${variable.name} is a coarray`, variable.location);
    let name = isResult ? 'result' : scriptName(variable, naming);
    if (names.has(name) && !isResult) name = variable.name;
    while (names.has(name)) name += '_';
    names.add(name);
    const identifier = localName(context, name, locals);
    const isElemental = elemental && !isSelf;
    const parameter: Parameter = {
      variable,
      name,
      isResult,
      isSelf,
      given: isSelf && self.asThis ? 'this' : identifier,
      local: `${identifier}$`,
      site: quoted(`${label}: ${isSelf && self.asThis ? 'this' : name}`),
      rank: isElemental ? -1 : rankOf(variable),
      input: 'positional',
      allocated: false,
      returned: false,
      writable: false,
      optional: variable.attributes.has('optional') && !isSelf,
      nullable: isDeferred(variable),
      elemental: isElemental,
      notes: [],
    };
    assignRole(parameter);
    return parameter;
  });
}

/** Where no size can be worked out for an output, the caller has to supply it. */
export function leaveToCaller(parameter: Parameter): void {
  Object.assign(parameter, { allocated: false, returned: false, input: parameter.optional ? 'option' : 'positional' });
}

export function outputName(context: Context, { variable, name }: Parameter): string {
  return variable.rules.outName ? scriptName(spelt(variable.rules.outName), context.options.naming) : name;
}
