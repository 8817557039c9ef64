import { type BinaryOperator, boundsOf, type CallArgument, type Expression, type LoopControl } from './expression.js';
import type { Dimension, Type, TypeParameterValue, Variable } from './nodes.js';

/** Fortran's spelling and precedence. C's own operators have no place in Fortran, and are always put in parentheses. */
const OPERATORS: Partial<Record<BinaryOperator, [spelling: string, level: number]>> = {
  eqv: [' .eqv. ', 1],
  neqv: [' .neqv. ', 1],
  '||': [' .or. ', 2],
  '&&': [' .and. ', 3],
  '==': [' == ', 5],
  '!=': [' /= ', 5],
  '<': [' < ', 5],
  '<=': [' <= ', 5],
  '>': [' > ', 5],
  '>=': [' >= ', 5],
  '//': ['//', 6],
  '+': ['+', 7],
  '-': ['-', 7],
  '*': ['*', 8],
  '/': ['/', 8],
  '**': ['**', 9],
};
const NOT = 4;
const COMPARISON = 5;
const SIGN = 7;
const PRIMARY = 10;

function level(e: Expression): number {
  if (e.kind === 'binary') return OPERATORS[e.operator]?.[1] ?? 0;
  if (e.kind === 'unary') return e.operator === '!' ? NOT : SIGN;
  if (e.kind === 'integer' && e.value < 0n) return SIGN;
  return e.kind === 'conditional' || e.kind === 'signature' ? 0 : PRIMARY;
}

function operand(e: Expression, least: number): string {
  return level(e) < least ? `(${printExpression(e)})` : printExpression(e);
}

export function printArguments(list: CallArgument[]): string {
  const print = ({ keyword, value, parenthesised }: CallArgument): string =>
    (keyword ? `${keyword}=` : '') + (parenthesised ? `(${printExpression(value)})` : printExpression(value));
  return `(${list.map(print).join(',')})`;
}

export function printControl(control: LoopControl, separator = ','): string {
  return `${control.counter}=${boundsOf(control).map(printExpression).join(separator)}`;
}

/** In Fortran's syntax; an expression of a signature file is given as it was written. */
export function printExpression(e: Expression): string {
  const optional = (part: Expression | undefined): string => (part ? printExpression(part) : '');
  const suffix = 'typeKind' in e && e.typeKind ? `_${printExpression(e.typeKind)}` : '';
  switch (e.kind) {
    case 'integer':
      return `${e.value}${suffix}`;
    case 'real':
      return e.text + suffix;
    case 'logical':
      return `.${e.value}.${suffix}`;
    case 'string':
      return `${suffix && `${suffix.slice(1)}_`}'${e.value.replaceAll("'", "''")}'`;
    case 'complex':
      return `(${printExpression(e.re)},${printExpression(e.im)})`;
    case 'array':
      return `[${e.typeSpec ? `${printExpression(e.typeSpec)}::` : ''}${e.elements.map(printExpression).join(',')}]`;
    case 'implied-do':
      return `(${e.elements.map(printExpression).join(',')},${printControl(e.control)})`;
    case 'label':
      return `*${e.label}`;
    case 'name':
      return e.name;
    case 'call':
      return e.name + printArguments(e.arguments);
    case 'component':
      return `${printExpression(e.parent)}${e.name && '%'}${e.name}${e.arguments ? printArguments(e.arguments) : ''}`;
    case 'range':
      return `${optional(e.lower)}:${optional(e.upper)}${e.step ? `:${printExpression(e.step)}` : ''}`;
    case 'unary':
      return (e.operator === '!' ? '.not. ' : e.operator) + operand(e.operand, level(e) + 1);
    case 'binary': {
      const [spelling, own] = OPERATORS[e.operator] ?? [` ${e.operator} `, PRIMARY - 1];
      const fromRight = e.operator === '**';
      // Comparisons do not associate.
      return (
        operand(e.left, own + Number(fromRight || own === COMPARISON)) +
        spelling +
        operand(e.right, own + Number(!fromRight))
      );
    }
    case 'conditional':
      return `${operand(e.test, 1)} ? ${operand(e.whenTrue, 1)} : ${operand(e.whenFalse, 1)}`;
    case 'cast':
      return `(${e.type})${operand(e.operand, PRIMARY)}`;
    case 'unparsed':
    case 'signature':
      return e.text;
  }
}

export function printParameter(value: TypeParameterValue): string {
  return value === 'assumed' ? '*' : value === 'deferred' ? ':' : printExpression(value);
}

export function printType(type: Type): string {
  if (type.base === 'integer' && type.handle) return `type(${type.handle.name})`;
  switch (type.base) {
    case 'character': {
      const { length, kind } = type;
      return `character(len=${printParameter(length)}${kind === 1 ? '' : `,kind=${kind}`})`;
    }
    case 'derived': {
      const list = type.parameters ? `(${type.parameters.map(printParameter).join(',')})` : '';
      return `${type.polymorphic ? 'class' : 'type'}(${type.definition.declaredName.toLowerCase()}${list})`;
    }
    case 'address':
      return `type(${type.name})`;
    case 'unlimited':
      return 'class(*)';
    case 'assumed':
      return 'type(*)';
    case 'procedure':
      return type.implicit ? 'external' : `procedure(${type.interface.name})`;
    case 'label':
      return '*';
    case 'unknown':
      return 'unknown';
    default:
      return `${type.base}(${type.kind})`;
  }
}

export function printDimension(dimension: Dimension): string {
  if (dimension.kind === 'assumed-rank') return '..';
  const lower = dimension.lower ? `${printExpression(dimension.lower)}:` : '';
  if (dimension.kind === 'assumed-shape') return lower || ':';
  return lower + (dimension.kind === 'explicit' ? printExpression(dimension.upper) : '*');
}

/** Such as `real(8), intent(in) :: x(n)`. */
export function printDeclaration(variable: Variable): string {
  if (variable.type.base === 'label') return '*';
  const { type, intent, attributes, dimensions, declaredName } = variable;
  const parts = [printType(type), ...(intent ? [`intent(${intent})`] : []), ...[...attributes].sort()];
  const shape = dimensions.length > 0 ? `(${dimensions.map(printDimension).join(',')})` : '';
  return `${parts.join(', ')} :: ${declaredName.toLowerCase()}${shape}`;
}

/** Rules as `name` or `name=value`, in the order of their names. */
export function printRules(rules: object): string[] {
  const text = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(text).join('; ')}]`;
    return typeof value === 'object' && value && 'text' in value ? String(value.text) : JSON.stringify(value);
  };
  return Object.entries(rules)
    .filter(([name, value]) => value !== undefined && value !== false && name !== 'extras')
    .map(([name, value]) => (value === true ? name : `${name}=${text(value)}`))
    .sort();
}
