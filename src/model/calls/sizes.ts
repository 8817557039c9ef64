/** Finds the integer arguments that an array's extent fixes, which callers then need not give. */
import { type Expression, integerLiteral, subexpressions } from '../../tree/expression.js';
import type { Dimension, Variable } from '../../tree/nodes.js';
import { type Formula, literal, operation } from '../data/formula.js';

/** The number of elements along an explicit dimension. */
export function extentOf({ lower, upper }: Extract<Dimension, { kind: 'explicit' }>): Expression {
  if (!lower || (lower.kind === 'integer' && lower.value === 1n)) return upper;
  if (lower.kind === 'integer' && upper.kind === 'integer') return integerLiteral(upper.value - lower.value + 1n);
  const fromZero = lower.kind === 'integer' && lower.value === 0n;
  const span: Expression = fromZero ? upper : { kind: 'binary', operator: '-', left: upper, right: lower };
  return { kind: 'binary', operator: '+', left: span, right: integerLiteral(1) };
}

/** `factor * name + constant`. */
interface Linear {
  name?: string;
  factor: bigint;
  constant: bigint;
}

export function linear(expression: Expression | undefined): Linear | undefined {
  if (expression?.kind === 'signature') return linear(expression.parsed);
  if (expression?.kind === 'integer') return { factor: 0n, constant: expression.value };
  if (expression?.kind === 'name')
    return expression.target ? undefined : { name: expression.name, factor: 1n, constant: 0n };
  if (expression?.kind === 'unary' && (expression.operator === '-' || expression.operator === '+'))
    return linear({
      kind: 'binary',
      operator: expression.operator,
      left: integerLiteral(0),
      right: expression.operand,
    });
  if (expression?.kind !== 'binary') return undefined;
  const [a, b] = [linear(expression.left), linear(expression.right)];
  if (!a || !b || (a.name && b.name && (a.name !== b.name || expression.operator === '*'))) return undefined;
  const name = a.name ?? b.name;
  if (expression.operator === '*')
    return { name, factor: a.factor * b.constant + b.factor * a.constant, constant: a.constant * b.constant };
  const sign = expression.operator === '+' ? 1n : expression.operator === '-' ? -1n : undefined;
  return sign && { name, factor: a.factor + sign * b.factor, constant: a.constant + sign * b.constant };
}

export interface Fixing extends Linear {
  name: string;
  array: Variable;
  axis: number;
}

/** Each extent of `arrays` that is a rising linear function of one name, in order. */
export function fixings(arrays: Variable[]): Fixing[] {
  return arrays.flatMap((array) =>
    array.dimensions.flatMap((dimension, axis) => {
      const found = dimension.kind === 'explicit' ? linear(extentOf(dimension)) : undefined;
      return found?.name !== undefined && found.factor > 0n ? [{ ...found, name: found.name, array, axis }] : [];
    }),
  );
}

/** The size for which the extent is `extent`, rounded down: the array's own check refuses what is left over. */
export function solved({ factor, constant }: Fixing, extent: Formula): Formula {
  const shift = literal(Math.abs(Number(constant)));
  const shifted = constant === 0n ? extent : operation(constant > 0n ? '-' : '+', extent, shift);
  return factor === 1n ? shifted : operation('floor', operation('/', shifted, literal(Number(factor))));
}

/** The procedure's own variables that an expression mentions. */
export function namesIn(expression: Expression): string[] {
  return [...subexpressions(expression)].flatMap((part) => {
    if (part.kind === 'signature') return part.names;
    return (part.kind === 'name' || part.kind === 'call') && !part.target ? [part.name] : [];
  });
}
