/** Lets JavaScript call a procedure whose address Fortran hands over: as a result, or to a callback. */
import type { Procedure, Variable } from '../tree/nodes.js';
import type { Callee } from './callees.js';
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
      node: 'Argument',
      name: 'fbind_called',
      declaredName: 'fbind_called',
      doc: '',
      location: definition.location,
      type: { base: 'procedure', interface: definition, implicit: false },
      dimensions: [],
      attributes: new Set(),
      access: 'public',
      rules: {},
      retention: 'never',
    };
    const callee: Callee = {
      invoke({ list: [pointer, ...rest] }) {
        const text = `${pointer}(${rest.join(', ')})`;
        return definition.result ? text : [`call ${text}`];
      },
    };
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
