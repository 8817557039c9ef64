/** The methods of a class, from its bindings. */
import type { Binding, DerivedType, Procedure, Variable } from '../../tree/nodes.js';
import { lineageOf } from '../../tree/parts.js';
import type { Context } from '../context.js';
import type { Callee } from '../data/call.js';
import type { Callable, Class, Specific } from '../data/package.js';
import { describeCallable } from '../exports/elementals.js';
import { describeGeneric } from '../exports/generics.js';
import { asAssignment, operatorOf } from '../exports/procedures.js';
import { operatorIn } from '../names.js';
import { refuse } from '../refusal.js';
import { anyOf, selfOf } from './lifecycle.js';

/** Where the object is: the first argument of a method, among an operator's operands, or nowhere. */
export type Use = 'method' | 'operands' | 'static';

/** The binding's procedure, with a passed object of the class's own type; and that argument. */
function boundTo(definition: DerivedType, binding: Binding): { procedure: Procedure; self: Variable } {
  const procedure = binding.procedure ?? refuse(binding.problem ?? 'its procedure is not known');
  const passed = procedure.arguments.find(({ name }) => name === binding.pass);
  if (!passed) return { procedure, self: { ...selfOf(definition, true), intent: 'in' } };
  const self = { ...passed, type: anyOf(definition) };
  // An override that is not in sight may store what this procedure does not.
  const other = (variable: Variable): Variable =>
    binding.deferred && variable.retention === 'never' ? { ...variable, retention: 'possible' } : variable;
  const all = procedure.arguments.map((each) => (each === passed ? self : other(each)));
  return { procedure: { ...procedure, doc: binding.doc || procedure.doc, arguments: all }, self };
}

/** An abstract type has no object to call a binding through, so the procedure itself has to be public. */
function staticCallee(context: Context, of: Class, { procedure }: Binding, name: string): Callee | undefined {
  const path = procedure && context.paths.get(procedure);
  return path ? { kind: 'module', path } : of.definition.abstract ? undefined : { kind: 'binding', name, of };
}

/** The bindings that a generic one lists, the inherited ones too; for any other, itself. */
function formsOf({ definition }: Class, binding: Binding): { name: string; specific: Binding | undefined }[] {
  if (!binding.specifics) return [{ name: binding.name, specific: binding }];
  const bindings = lineageOf(definition).flatMap((each) => each.bindings);
  const names = new Set(
    bindings.filter(({ name }) => name === binding.name).flatMap(({ specifics }) => specifics ?? []),
  );
  return [...names].map((name) => ({ name, specific: bindings.find((each) => each.name === name) }));
}

export function canBeStatic(context: Context, of: Class, binding: Binding): boolean {
  const needsNoObject = (specific: Binding | undefined): boolean =>
    specific?.procedure !== undefined &&
    specific.pass === undefined &&
    !specific.deferred &&
    staticCallee(context, of, specific, '') !== undefined;
  return formsOf(of, binding).some(({ specific }) => needsNoObject(specific));
}

function describeForm(
  context: Context,
  of: Class,
  binding: Binding,
  specific: Binding,
  label: string,
  use: Use,
): Callable {
  const bound = boundTo(of.definition, specific);
  const isForm = binding !== specific;
  const operator = operatorOf(binding.name);
  const isAssignment = operator === '=' && (use === 'operands' || bound.procedure.arguments[0] !== bound.self);
  const through = specific.access === 'public' ? specific : binding;
  const byObject: Callee = operator ? { kind: 'operator', operator } : { kind: 'binding', name: through.declaredName };
  return describeCallable(context, {
    name: isForm ? `${of.name}_${specific.name}` : label,
    label,
    procedure: isAssignment ? asAssignment(bound.procedure) : bound.procedure,
    callee: use === 'static' ? (staticCallee(context, of, specific, through.declaredName) as Callee) : byObject,
    self: use === 'method' ? { variable: bound.self, asThis: !isForm } : undefined,
    isThroughGeneric: through !== specific,
  });
}

/** The forms of a generic binding. */
export function bindingSpecifics(context: Context, of: Class, binding: Binding, label: string, use: Use): Specific[] {
  return formsOf(of, binding).flatMap(({ name, specific }) => {
    if (use === 'static' && !(specific && canBeStatic(context, of, specific))) return [];
    const describe = (): Callable =>
      context.add(describeForm(context, of, binding, specific ?? refuse('there is no such binding'), label, use));
    const subject = `${of.definition.name}%${binding.name}'s form ${name}`;
    const callable = context.once(of, `${subject} ${label} ${use}`, () =>
      context.attempt(subject, (specific ?? binding).location, describe),
    );
    const passesSecond = specific?.procedure?.arguments.findIndex((each) => each.name === specific.pass) === 1;
    const isReversed = use === 'method' && passesSecond && operatorIn(binding.name) !== undefined;
    return (callable?.specifics ?? []).map((form) => (isReversed ? { ...form, isReversed } : form));
  });
}

export function describeBinding(
  context: Context,
  of: Class,
  binding: Binding,
  name: string,
  use: Use,
): Callable | undefined {
  const label = `${of.name}.${name}`;
  if (!binding.specifics) return describeForm(context, of, binding, binding, label, use);
  const specifics = bindingSpecifics(context, of, binding, label, use);
  return specifics.length > 0
    ? describeGeneric(context, { ...binding, name: label, label }, specifics, use === 'method')
    : undefined;
}
