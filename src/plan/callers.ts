/** Lets JavaScript call a procedure whose address Fortran hands over: as a result, or to a callback. */
import { newArgument } from '../tree/new-nodes.js';
import type { Procedure, Variable } from '../tree/nodes.js';
import { type Callee, reference } from './callees.js';
import type { Context } from './context.js';
import type { FunctionPlan } from './model.js';
import { planWrapper } from './wrapper.js';

/** The type of a function without its `bound` first parameters. */
export function functionType({ parameters, returns }: FunctionPlan, bound: number): string {
  const list = parameters.slice(bound).map(({ name, type, optional }) => `${name}${optional ? '?' : ''}: ${type}`);
  return `((${list.join(', ')}) => ${returns})`;
}

export function planCaller(context: Context, definition: Procedure): { name: string; type: string } {
  return context.once(definition, 'caller', () => {
    const called: Variable = {
      ...newArgument('fbind_called', definition.location, {
        base: 'procedure',
        interface: definition,
        implicit: false,
      }),
      retention: 'never',
    };
    const callee: Callee = { invoke: ({ list: [pointer = '', ...rest] }) => reference(definition, pointer, rest) };
    const { sync } = planWrapper(context, {
      identifier: context.scriptNames.claim(`${definition.name}$caller`),
      label: definition.name,
      procedure: { ...definition, arguments: [called, ...definition.arguments], prefixes: new Set(), rules: {} },
      callee,
    });
    context.script.functions.push(sync);
    return { name: sync.name, type: functionType(sync, 1) };
  });
}
