/** The ways in which a shim reaches the user's procedure. */
import type { Procedure } from '../tree/nodes.js';
import type { Actual, Call } from './call.js';
import type { Path } from './context.js';
import { interfaceBlock } from './declarations.js';
import { operatorIn } from './names.js';
import { refuse } from './refusal.js';

export interface Invocation {
  call: Call;
  /** The object of a binding or a component. */
  self: string;
  /** The other actual arguments, as they stand in an argument list. */
  list: string[];
  actuals: Actual[];
}

export interface Callee {
  /** An expression for a function, and statements for a subroutine. */
  invoke(invocation: Invocation): string | string[];
  /** The object goes before a `%`, and not in the list. */
  isBound?: boolean;
  /** The shim itself declares it, so it has no say in the interfaces of procedure arguments. */
  isExternal?: boolean;
  /** Its operands stand in an expression, where an array of assumed size cannot. */
  isOperator?: boolean;
}

export function reference(procedure: Procedure, name: string, list: string[]): string | string[] {
  const text = `${name}(${list.join(', ')})`;
  return procedure.result ? text : [`call ${text}`];
}

function operation(operator: string, [left, right]: string[]): string | string[] {
  if (operator === '=') return [`${left} = ${right}`];
  return right === undefined ? `${operator} ${left}` : `${left} ${operator} ${right}`;
}

/** A module's procedure, by its own name or through a generic's. */
export function moduleCallee(procedure: Procedure, path: Path): Callee {
  const operator = operatorIn(path.name);
  if (!operator && path.name.includes('(')) refuse('Fortran alone calls it, for input and output');
  return {
    isOperator: operator !== undefined,
    invoke({ call, list }) {
      if (!operator) return reference(procedure, call.context.use(call.piece, path), list);
      // An operator cannot be renamed, so each shim uses it by itself.
      call.useHere(path);
      return operation(operator, list);
    },
  };
}

export function externalCallee(procedure: Procedure): Callee {
  const name = procedure.rules.fortranName ?? procedure.declaredName;
  let declared: Call | undefined;
  return {
    isExternal: true,
    invoke({ call, list }) {
      if (declared !== call) call.fortran.declarations.push(...interfaceBlock(call, procedure, name, false));
      declared = call;
      return reference(procedure, name, list);
    },
  };
}

/** A binding or a procedure pointer component. An operator has its object among its operands. */
export function bindingCallee(procedure: Procedure, name: string): Callee {
  const operator = operatorIn(name);
  if (operator) return { isOperator: true, invoke: ({ list }) => operation(operator, list) };
  if (name.includes('(')) refuse('Fortran alone calls it, for input and output');
  return { isBound: true, invoke: ({ self, list }) => reference(procedure, `${self}%${name}`, list) };
}
