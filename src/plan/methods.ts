/** The methods of a class: bindings, and the procedures that `--move-methods` adds. */

import type { Binding, DerivedType, Procedure, Variable } from '../tree/nodes.js';
import { lineageOf } from '../tree/parts.js';
import { addFunctions, asAssignment, type Callable, generic, planCallable } from './callables.js';
import { bindingCallee, moduleCallee } from './callees.js';
import type { Context, WrappedType } from './context.js';
import { selfOf } from './lifecycle.js';
import { operatorIn } from './names.js';
import { refuse } from './refusal.js';
import { anyOf } from './values/object-helpers.js';
import type { Wrapper } from './wrapper.js';

/** The binding's procedure, with a passed object of the class's own type; and that argument. */
function boundTo(definition: DerivedType, binding: Binding): { procedure: Procedure; self: Variable } {
  const procedure = binding.procedure ?? refuse(binding.problem ?? 'its procedure is not known');
  const passed = procedure.arguments.find(({ name }) => name === binding.pass);
  if (!passed) return { procedure, self: { ...selfOf(definition, true), intent: 'in' } };
  const self = { ...passed, type: anyOf(definition) };
  // An override that is not in sight may store what this procedure does not.
  const others = (variable: Variable): Variable =>
    binding.deferred && variable.retention === 'never' ? { ...variable, retention: 'possible' } : variable;
  return {
    procedure: {
      ...procedure,
      doc: binding.doc || procedure.doc,
      arguments: procedure.arguments.map((each) => (each === passed ? self : others(each))),
    },
    self,
  };
}

export function planBinding(
  context: Context,
  { definition, name }: WrappedType,
  binding: Binding,
  member: string,
): Callable {
  const { procedure, self } = boundTo(definition, binding);
  return planCallable(context, {
    identifier: member,
    label: `${name}.${member}`,
    procedure,
    callee: bindingCallee(procedure, binding.declaredName),
    self: { variable: self, asThis: true },
  });
}

/**
 * The forms of a generic binding, the inherited ones too. With `objectFirst` they serve a method; without, an
 * operator's function, whose operands are in Fortran's order.
 */
export function bindingForms(
  context: Context,
  type: WrappedType,
  binding: Binding,
  label: string,
  objectFirst: boolean,
): Wrapper[] {
  const bindings = lineageOf(type.definition).flatMap((each) => each.bindings);
  const names = new Set(
    bindings.filter(({ name }) => name === binding.name).flatMap(({ specifics }) => specifics ?? []),
  );
  return [...names].flatMap((name) => {
    const specific = bindings.find((each) => each.name === name);
    const callable = context.once(type, `${binding.name} ${name} ${label} ${objectFirst}`, () =>
      context.attempt(
        `${type.definition.name}%${binding.name}'s form ${name}`,
        specific?.location ?? binding.location,
        () => {
          const bound = boundTo(type.definition, specific ?? refuse('there is no such binding'));
          const isOperator = operatorIn(binding.name) !== undefined;
          const procedure =
            binding.name === 'assignment(=)' && bound.procedure.arguments[0] !== bound.self
              ? asAssignment(bound.procedure)
              : bound.procedure;
          const callee = bindingCallee(
            procedure,
            isOperator ? binding.name : specific?.access === 'public' ? specific.declaredName : binding.declaredName,
          );
          const self =
            objectFirst || procedure.arguments[0] === bound.self ? { variable: bound.self, asThis: false } : undefined;
          const made = planCallable(context, {
            identifier: context.scriptNames.claim(`${type.identifier}$${name}`),
            label,
            procedure,
            callee,
            self,
          });
          addFunctions(context, made);
          return made;
        },
      ),
    );
    return callable?.forms ?? [];
  });
}

export function planGenericBinding(
  context: Context,
  type: WrappedType,
  binding: Binding,
  member: string,
): Callable | undefined {
  const label = `${type.name}.${member}`;
  const forms = bindingForms(context, type, binding, label, true);
  return forms.length > 0 ? generic(context, member, label, binding.doc, forms, true) : undefined;
}

export function planMovedMethod(
  context: Context,
  { name }: WrappedType,
  procedure: Procedure,
  member: string,
): Callable {
  const callee = moduleCallee(procedure, context.paths.get(procedure) ?? refuse('it is private'));
  return planCallable(context, {
    identifier: member,
    label: `${name}.${member}`,
    procedure,
    callee,
    self: { variable: procedure.arguments[0] as Variable, asThis: true },
  });
}
