import { parseExpression } from '../parse/expression.js';
import type { Declaration, Scope } from '../parse/scope.js';
import type { BinaryOperator, CallArgument, Expression } from '../tree/expression.js';
import type { Dimension, Type } from '../tree/nodes.js';
import type { Names } from './names.js';
import { Unknown } from './probe.js';
import type { Project } from './project.js';

/** Reals are left to the compiler, whose rounding decides. */
export type Value = bigint | boolean | string | Value[];

/** The type and shape of an expression. */
export interface Typed {
  type: Type;
  dimensions: Dimension[];
}

const BEYOND = new Unknown('it is not a constant that can be worked out');
const MOST_DEPTH = 1000;

function integer(value: Value | undefined): bigint {
  if (typeof value !== 'bigint') throw BEYOND;
  return value;
}

function string(value: Value | undefined): string {
  if (typeof value !== 'string') throw BEYOND;
  return value;
}

export function literalValue(e: Expression | string | undefined): bigint | undefined {
  return typeof e === 'object' && e.kind === 'integer' ? e.value : undefined;
}

/** The number of elements along a dimension, where that is constant. */
export function constantExtent(dimension: Dimension): bigint | undefined {
  if (dimension.kind !== 'explicit') return undefined;
  const [lower, upper] = [dimension.lower ? literalValue(dimension.lower) : 1n, literalValue(dimension.upper)];
  return lower === undefined || upper === undefined ? undefined : upper < lower ? 0n : upper - lower + 1n;
}

function arithmetic(operator: BinaryOperator, a: bigint, b: bigint): Value {
  if (operator === '/' && b !== 0n) return a / b;
  if (operator === '**' && b >= 0n && b < 128n) return a ** b;
  const results: Partial<Record<BinaryOperator, Value>> = {
    '+': a + b,
    '-': a - b,
    '*': a * b,
    '==': a === b,
    '!=': a !== b,
    '<': a < b,
    '<=': a <= b,
    '>': a > b,
    '>=': a >= b,
  };
  const result = results[operator];
  if (result === undefined) throw BEYOND;
  return result;
}

function binary(operator: BinaryOperator, a: Value, b: Value): Value {
  if (operator === '//' && string(a).length + string(b).length < 1e6) return string(a) + string(b);
  if (typeof a === 'boolean' && typeof b === 'boolean') {
    return operator === '&&' ? a && b : operator === '||' ? a || b : (a === b) === (operator === 'eqv');
  }
  const result = arithmetic(operator, integer(a), integer(b));
  if (typeof result === 'bigint' && BigInt.asIntN(128, result) !== result) throw BEYOND;
  return result;
}

/** The kinds up to 8 are the same on every platform. */
const REALS = [
  { kind: 4n, precision: 6n, range: 37n, digits: 24n },
  { kind: 8n, precision: 15n, range: 307n, digits: 53n },
];
const INTEGERS = [
  { kind: 1n, range: 2n },
  { kind: 2n, range: 4n },
  { kind: 4n, range: 9n },
  { kind: 8n, range: 18n },
];

const ascending = (values: (Value | undefined)[]): bigint[] => values.map(integer).sort((a, b) => Number(a - b));

/** Intrinsic functions of values, with the keywords of their arguments. */
const FUNCTIONS = new Map<string, [keywords: string, apply: (...values: (Value | undefined)[]) => Value | undefined]>([
  [
    'selected_real_kind',
    ['p r', (p = 0n, r = 0n) => REALS.find((m) => m.precision >= integer(p) && m.range >= integer(r))?.kind],
  ],
  ['selected_int_kind', ['r', (r) => INTEGERS.find(({ range }) => range >= integer(r))?.kind]],
  [
    'selected_char_kind',
    [
      'name',
      (name) => (/^iso_10646/i.test(string(name)) ? 4n : /^(ascii|default)/i.test(string(name)) ? 1n : undefined),
    ],
  ],
  ['max', ['', (...values) => ascending(values).at(-1)]],
  ['min', ['', (...values) => ascending(values)[0]]],
  ['abs', ['a', (a) => (integer(a) < 0n ? -integer(a) : a)]],
  ['mod', ['a p', (a, p) => (p === 0n ? undefined : integer(a) % integer(p))]],
  ['int', ['a kind', integer]],
  ['iand', ['i j', (i, j) => integer(i) & integer(j)]],
  ['ior', ['i j', (i, j) => integer(i) | integer(j)]],
  ['merge', ['tsource fsource mask', (yes, no, mask) => (mask === true ? yes : mask === false ? no : undefined)]],
  ['trim', ['string', (text) => string(text).replace(/(?<! ) +$/, '')]],
  ['len_trim', ['string', (text) => BigInt(string(text).replace(/(?<! ) +$/, '').length)]],
  ['achar', ['i', (code) => String.fromCharCode(Number(integer(code)))]],
  ['char', ['i', (code) => String.fromCharCode(Number(integer(code)))]],
  ['new_line', ['a', () => '\n']],
]);

/** Works out constant expressions by Fortran's rules. What is beyond it throws `Unknown`. */
export class Evaluator {
  private readonly values = new Map<Declaration, Value | Unknown>();
  private depth = 0;

  constructor(
    private readonly project: Project,
    private readonly names: Names,
    private readonly typeOf: (e: Expression, scope: Scope) => Typed,
  ) {}

  /** The value of a named constant. */
  constant(declaration: Declaration): Value {
    let value = this.values.get(declaration);
    if (value === undefined) {
      // A constant that is defined by itself meets this.
      this.values.set(declaration, BEYOND);
      try {
        value = this.define(declaration);
      } catch (error) {
        if (!(error instanceof Unknown)) throw error;
        value = error;
      }
      this.values.set(declaration, value);
    }
    if (value instanceof Unknown) throw value;
    return value;
  }

  private define({ variable, initializer, scope, enumerator }: Declaration): Value {
    if (enumerator && initializer === undefined)
      return enumerator.previous ? integer(this.constant(enumerator.previous)) + 1n : 0n;
    if (!variable.attributes.has('parameter') || initializer === undefined) throw BEYOND;
    const value = this.evaluate(parseExpression(initializer), scope);
    const { type, dimensions } = this.typeOf({ kind: 'name', name: variable.name }, scope);
    if (Array.isArray(value) !== dimensions.length > 0 || !/integer|logical|character/.test(type.base)) throw BEYOND;
    if (type.base !== 'character' || Array.isArray(value)) return value;
    const length = Number(literalValue(type.length) ?? string(value).length);
    if (length > 1e6) throw BEYOND;
    return string(value).padEnd(length).slice(0, length);
  }

  evaluate(e: Expression, scope: Scope): Value {
    if (this.depth >= MOST_DEPTH) throw BEYOND;
    this.depth++;
    try {
      return this.compute(e, scope);
    } finally {
      this.depth--;
    }
  }

  private compute(e: Expression, scope: Scope): Value {
    switch (e.kind) {
      case 'integer':
      case 'logical':
      case 'string':
        return e.value;
      case 'array': {
        const elements = e.elements.flatMap((element) => this.evaluate(element, scope));
        if (elements.length > 1e5) throw BEYOND;
        return elements;
      }
      case 'unary': {
        const value = this.evaluate(e.operand, scope);
        return e.operator === '!' ? value === false : e.operator === '-' ? -integer(value) : integer(value);
      }
      case 'binary':
        return binary(e.operator, this.evaluate(e.left, scope), this.evaluate(e.right, scope));
      case 'name':
      case 'call':
        return this.reference(e.name, e.kind === 'call' ? e.arguments : undefined, scope);
      default:
        throw BEYOND;
    }
  }

  private reference(name: string, list: CallArgument[] | undefined, scope: Scope): Value {
    const [meaning] = this.names.lookup(scope, name);
    if (meaning?.node === 'Foreign' && meaning.value !== undefined) return BigInt(meaning.value);
    const declaration = meaning && 'type' in meaning ? this.project.declarationOf(meaning) : undefined;
    if (declaration?.variable.attributes.has('parameter')) {
      const value = this.constant(declaration);
      if (!list) return value;
      const [index, ...others] = list.map((subscript) => integer(this.evaluate(subscript.value, scope)));
      const lower = this.inquire('lbound', this.typeOf({ kind: 'name', name }, scope), 1n);
      const element =
        Array.isArray(value) && others.length === 0 ? value[Number(integer(index) - integer(lower))] : undefined;
      if (element === undefined) throw BEYOND;
      return element;
    }
    const intrinsic = !meaning || (meaning.node === 'Foreign' && meaning.guessed) || declaration?.intrinsic;
    const [first, second] = list ?? [];
    if (!intrinsic || !first) throw BEYOND;
    const [keywords, apply] = FUNCTIONS.get(name) ?? [];
    if (!apply) {
      const dim = second && second.keyword !== 'kind' ? integer(this.evaluate(second.value, scope)) : undefined;
      const result = this.inquire(name, this.typeOf(first.value, scope), dim);
      if (result === undefined) throw BEYOND;
      return result;
    }
    const values: (Value | undefined)[] = [];
    for (const [position, { keyword, value }] of (list ?? []).entries()) {
      values[keyword && keywords ? keywords.split(' ').indexOf(keyword) : position] = this.evaluate(value, scope);
    }
    const result = apply(...values);
    if (result === undefined) throw BEYOND;
    return result;
  }

  private inquire(name: string, { type, dimensions }: Typed, dim: bigint | undefined): bigint | undefined {
    const chosen = dim === undefined ? undefined : dimensions[Number(dim) - 1];
    if (name === 'size' && dimensions.length > 0) {
      return (chosen ? [chosen] : dimensions).reduce(
        (size, dimension) => size * integer(constantExtent(dimension)),
        1n,
      );
    }
    if (chosen?.kind === 'explicit' && name === 'ubound')
      return constantExtent(chosen) ? literalValue(chosen.upper) : undefined;
    if (chosen?.kind === 'explicit' && name === 'lbound') return chosen.lower ? literalValue(chosen.lower) : 1n;
    if (name === 'len' && type.base === 'character') return literalValue(type.length);
    if (!('kind' in type)) return undefined;
    const kind = BigInt(type.kind);
    if (name === 'kind') return kind;
    if (type.base === 'integer') {
      if (name === 'range') return INTEGERS.find((model) => model.kind === kind)?.range;
      return name === 'bit_size' ? 8n * kind : name === 'huge' ? 2n ** (8n * kind - 1n) - 1n : undefined;
    }
    return name === 'precision' || name === 'range' || name === 'digits'
      ? REALS.find((model) => model.kind === kind)?.[name]
      : undefined;
  }
}
