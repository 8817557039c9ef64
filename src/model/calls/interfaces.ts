/** Users' procedures as generated Fortran can declare them: in an interface body, or as a trampoline. */
import { type Expression, subexpressions } from '../../tree/expression.js';
import type { Dimension, Procedure, Type, Variable } from '../../tree/nodes.js';
import type { Context } from '../context.js';
import { refuse } from '../refusal.js';
import { checkKind, isIntrinsic } from '../values/api-types.js';

/** Stands for a bound that cannot be written outside the procedure's own module. */
export const UNKNOWN_BOUND: Expression = { kind: 'unparsed', text: '' };

/** Whether an expression is plain Fortran, of the procedure's arguments and of what a `use` can reach. */
export function canBeSpelt(context: Context, expression: Expression, procedure: Procedure): boolean {
  const isC =
    expression.kind === 'signature' || [...subexpressions(expression)].some(({ kind }) => kind === 'signature');
  return [...subexpressions(expression)].every((part) => {
    if (part.kind === 'signature') return part.parsed !== undefined;
    if ((part.kind === 'name' || part.kind === 'call') && part.target) return context.paths.has(part.target);
    if (part.kind === 'name') return procedure.arguments.some(({ name }) => name === part.name);
    if (part.kind === 'call') return !isC || ['min', 'max', 'abs'].includes(part.name);
    if (part.kind === 'binary') return !isC || ['+', '-', '*', '/', '**'].includes(part.operator);
    return part.kind !== 'conditional' && part.kind !== 'cast' && part.kind !== 'unparsed';
  });
}

function declarableVariable(context: Context, variable: Variable, procedure: Procedure, isExact: boolean): Variable {
  const isResult = variable === procedure.result;
  const bound = <T extends Expression | undefined>(expression: T): T | Expression => {
    if (!expression || canBeSpelt(context, expression, procedure)) return expression;
    return isResult ? refuse('the size of its result depends on something private') : UNKNOWN_BOUND;
  };
  const dimensions = variable.dimensions.map((each): Dimension => {
    if (each.kind === 'assumed-rank') return each;
    return { ...each, lower: bound(each.lower), ...(each.kind === 'explicit' && { upper: bound(each.upper) }) };
  });
  let type: Type = variable.type;
  if (isIntrinsic(type)) checkKind(type);
  if (type.base === 'character' && typeof type.length === 'object') type = { ...type, length: bound(type.length) };
  else if (type.base === 'character' && type.length === 'assumed' && isResult)
    type = { ...type, length: { kind: 'integer', value: BigInt(context.options.defaultStringLength) } };
  else if (type.base === 'derived' && !context.paths.has(type.definition)) context.classOf(type.definition);
  else if (type.base === 'derived' && type.parameters)
    type = { ...type, parameters: type.parameters.map((each) => (typeof each === 'object' ? bound(each) : each)) };
  else if (type.base === 'procedure' && isExact && !type.implicit)
    type = { ...type, interface: declarable(context, type.interface, true) };
  else if (type.base === 'assumed' || type.base === 'unknown')
    refuse(variable.problem ?? `${variable.name} is of a type that cannot be declared`, variable.location);
  return { ...variable, type, dimensions };
}

/** The procedure with nothing in it that a shim cannot spell. With `isExact`, so are the interfaces of its arguments. */
export function declarable(context: Context, procedure: Procedure, isExact: boolean): Procedure {
  const each = (variable: Variable): Variable => declarableVariable(context, variable, procedure, isExact);
  return { ...procedure, arguments: procedure.arguments.map(each), result: procedure.result && each(procedure.result) };
}
