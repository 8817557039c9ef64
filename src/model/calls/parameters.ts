/** Decides how JavaScript gives each argument, and whether it gets it back. */
import type { Procedure, Variable } from '../../tree/nodes.js';
import type { Context } from '../context.js';
import type { Parameter } from '../data/call.js';
import { scriptName, spelt } from '../names.js';
import { refuse } from '../refusal.js';

export interface Roles {
  label: string;
  /** The object of a method, which may be no argument of the procedure. */
  self?: { variable: Variable; asThis: boolean };
  /** Every other argument is an array of any rank. */
  elemental?: boolean;
}

export function rankOf({ dimensions }: Variable): number {
  return dimensions[0]?.kind === 'assumed-rank' ? -1 : dimensions.length;
}

export function isDeferred({ attributes }: Variable): boolean {
  return attributes.has('allocatable') || attributes.has('pointer');
}

export function hasBounds({ dimensions }: Variable): boolean {
  return dimensions.some(({ kind }) => kind === 'explicit' || kind === 'assumed-size');
}

/** The interface of a procedure argument, or of the procedure pointer that Fortran makes of a `c_funptr`. */
export function calledThrough({ type }: Variable): Procedure | undefined {
  return 'interface' in type ? type.interface : undefined;
}

/** Whether Fortran may still point to the argument after the call. */
export function mayBeStored({ attributes, retention, type }: Variable): boolean {
  return (type.base === 'procedure' || attributes.has('target') || attributes.has('pointer')) && retention !== 'never';
}

function assignRole(parameter: Parameter, elemental: boolean): void {
  const { variable, rank, nullable, optional } = parameter;
  const { intent, rules, type, attributes } = variable;
  const isObject = type.base === 'derived' || type.base === 'unlimited';
  if (type.base === 'procedure' || parameter.isSelf) {
    parameter.writable = intent !== 'in';
  } else if (rules.hide || rules.aux) {
    Object.assign(parameter, { input: 'none', allocated: true, returned: intent === 'out' || rules.returned === true });
  } else if (intent === 'out') {
    const shaped = variable.dimensions.every(({ kind }) => kind === 'explicit');
    const makeable =
      type.base !== 'unlimited' &&
      !(type.base === 'derived' && (type.definition.abstract || (type.polymorphic && rank !== 0)));
    parameter.allocated = parameter.returned = parameter.isResult || nullable || (shaped && makeable);
    parameter.writable = true;
    const suppliable = !nullable && !parameter.isResult && !elemental && (type.base === 'derived') === (rank === 0);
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
  const extras = (procedure.rules.extras ?? []).filter(({ type, rules }) => type.base !== 'procedure' || !rules.hide);
  const passed = procedure.arguments.filter(({ type }) => type.base !== 'label');
  const result: Variable[] = procedure.result ? [{ ...procedure.result, intent: 'out' }] : [];
  const variables = [
    ...(self && !passed.includes(self.variable) ? [self.variable] : []),
    ...passed,
    ...extras,
    ...result,
  ];
  const names = new Set<string>(['abortSignal']);
  return variables.map((variable) => {
    const isResult = variable === result[0];
    const isSelf = variable === self?.variable;
    const isThis = isSelf && self.asThis;
    if (variable.problem) refuse(`${isResult ? 'its result' : variable.name}: ${variable.problem}`, variable.location);
    if (variable.attributes.has('coarray')) refuse(`${variable.name} is a coarray`, variable.location);
    let name = isResult ? 'result' : scriptName(variable, context.options.naming);
    if (names.has(name) && !isResult) name = variable.name;
    while (names.has(name)) name += '_';
    names.add(name);
    const parameter: Parameter = {
      variable,
      name,
      site: `${label}: ${isThis ? 'this' : name}`,
      rank: elemental && !isSelf ? -1 : rankOf(variable),
      input: isThis ? 'this' : 'positional',
      allocated: false,
      returned: false,
      writable: false,
      optional: variable.attributes.has('optional') && !isSelf,
      nullable: isDeferred(variable),
      isResult,
      isSelf,
    };
    assignRole(parameter, elemental);
    return parameter;
  });
}

/** Where no size can be worked out for an output, the caller has to supply it. */
export function leaveToCaller(parameter: Parameter): void {
  Object.assign(parameter, { allocated: false, returned: false, input: parameter.optional ? 'option' : 'positional' });
}

/** Those that a function takes in order. A method's object comes first, wherever Fortran has it. */
export function positionalOf(parameters: Parameter[]): Parameter[] {
  const inputs = parameters.filter(({ input }) => input === 'positional');
  return [...inputs.filter(({ isSelf }) => isSelf), ...inputs.filter(({ isSelf }) => !isSelf)];
}

export function outputName(context: Context, { variable, name }: Parameter): string {
  return variable.rules.outName ? scriptName(spelt(variable.rules.outName), context.options.naming) : name;
}
