/** An optional argument that cannot be passed is always left out, so that it does not cost the whole procedure. */
import type { Procedure, Variable } from '../tree/nodes.js';
import type { Actual } from './call.js';
import type { Callee } from './callees.js';
import type { Context } from './context.js';
import { rankOf } from './declarations.js';

function obstacle(context: Context, variable: Variable): string | undefined {
  const { type, problem } = variable;
  if (problem) return problem;
  if (type.base === 'assumed') return 'it is of assumed type, type(*)';
  if (type.base === 'derived' && !context.types.has(type.definition))
    return `the type ${type.definition.name} is not wrapped`;
  const isObject = type.base === 'derived' || type.base === 'unlimited';
  return isObject && rankOf(variable) < 0 ? 'it is an object of any rank' : undefined;
}

export function withoutUnpassable(
  context: Context,
  { procedure, callee, label }: { procedure: Procedure; callee: Callee; label: string },
): Procedure {
  // The shim has to declare every argument of an external procedure.
  if (callee.isExternal || procedure.rules.listed) return procedure;
  const passable = procedure.arguments.filter((variable) => {
    const reason = variable.attributes.has('optional') ? obstacle(context, variable) : undefined;
    if (reason) context.notWrapped(`${label}'s optional argument ${variable.name}`, reason, variable.location);
    return !reason;
  });
  return passable.length === procedure.arguments.length ? procedure : { ...procedure, arguments: passable };
}

export function leftOut({ declaredName }: Variable): Actual {
  return { keyword: declaredName, value: '', isLeftOut: true };
}
