/** The calls that make, copy and destroy the objects of one derived type. */
import { FREED_BLOCK, FREED_OBJECT, OBJECT_SLOTS } from '../../frame.js';
import { newArgument, newProcedure } from '../../tree/new-nodes.js';
import type { DerivedType, Interface, Procedure, Variable } from '../../tree/nodes.js';
import { canBePolymorphic, lineageOf } from '../../tree/parts.js';
import { describeCall, register } from '../calls/call.js';
import { FrameLayout } from '../calls/frame.js';
import type { Context } from '../context.js';
import type { Call } from '../data/call.js';
import type { Callable, Class } from '../data/package.js';
import type { ObjectType } from '../data/types.js';

/** The type, polymorphic where it can be. */
export const anyOf = (definition: DerivedType): ObjectType => ({
  base: 'derived',
  definition,
  polymorphic: canBePolymorphic(definition),
});
export const exactly = (definition: DerivedType): ObjectType => ({ base: 'derived', definition, polymorphic: false });

/** The argument that stands for an object of the type. */
export function selfOf(definition: DerivedType, polymorphic: boolean): Variable {
  return { ...newArgument('this', definition.location, (polymorphic ? anyOf : exactly)(definition)), intent: 'inout' };
}

/** Whether a procedure's argument can be an object of the type. */
export function takesObjectOf(variable: Variable | undefined, definition: DerivedType): boolean {
  if (variable?.type.base !== 'derived' || variable.dimensions.length > 0) return false;
  return (variable.type.polymorphic ? lineageOf(definition) : [definition]).includes(variable.type.definition);
}

function giving({ definition }: Class): Procedure {
  return { ...newProcedure(definition.name, definition.location), result: selfOf(definition, false) };
}

/** Makes an object with Fortran's default values. */
export function describeCreate(context: Context, of: Class): Callable {
  const spec = {
    name: `create_${of.name}`,
    label: `new ${of.name}`,
    procedure: giving(of),
    callee: { kind: 'create', of } as const,
  };
  return context.add(describeCall(context, { ...spec, turn: 'any-time', isInternal: true }));
}

/** Copies an object by Fortran's assignment, which a public generic may define. */
export function describeClone(context: Context, of: Class): Callable {
  const applies = ({ specifics }: Interface): boolean =>
    specifics.some(
      (each) =>
        each.arguments.length === 2 && each.arguments.every((variable) => takesObjectOf(variable, of.definition)),
    );
  const assignments = context.once(describeClone, 'assignments', () =>
    [...context.paths].filter(([, { name }]) => name === 'assignment(=)'),
  );
  const assignment = assignments.find(([entity]) => entity.node === 'Interface' && applies(entity))?.[1];
  const variable: Variable = { ...selfOf(of.definition, true), intent: 'in' };
  const spec = {
    name: `clone_${of.name}`,
    label: `${of.name}.clone`,
    procedure: giving(of),
    self: { variable, asThis: false },
  };
  return context.add(describeCall(context, { ...spec, callee: { kind: 'clone', of, assignment }, isInternal: true }));
}

/** Finalises an object. The runtime makes this call itself. */
export function describeDestroy(context: Context, of: Class, destructor: Procedure | undefined): Call {
  const frame = new FrameLayout();
  frame.take('block', FREED_OBJECT - FREED_BLOCK, undefined, { as: 'record' });
  frame.take('object', OBJECT_SLOTS, undefined, { as: 'record' });
  const callee = { kind: 'destroy', of, destructor: destructor && context.paths.get(destructor) } as const;
  const steps = {
    prepare: [],
    send: [],
    invoke: { callee, arguments: [], needsNewCompiler: false },
    receive: [],
    settle: [],
  };
  return register(context, {
    label: `${of.name}.dispose`,
    turn: 'alone',
    isContained: false,
    parameters: [],
    flags: [],
    frame,
    ...steps,
    outputs: [],
    namesOutputs: false,
  });
}
