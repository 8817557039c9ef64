/** Writes bounds, lengths, defaults and checks in TypeScript, keeping the meaning that Fortran or C gives them. */
import type { BinaryOperator, CallArgument, Expression } from '../tree/expression.js';
import type { Dimension, Procedure, Type, Variable } from '../tree/nodes.js';
import { printExpression } from '../tree/print.js';
import type { Context } from './context.js';
import { quoted, scriptName } from './names.js';
import type { Parameter } from './parameters.js';
import { refuse } from './refusal.js';
import { fitted } from './steps.js';

export interface Code {
  text: string;
  type: 'integer' | 'real' | 'logical' | 'string' | 'complex';
  /** Set for a real of single precision in Fortran, where rounding can decide a bound. */
  single?: boolean;
}

const code = (type: Code['type'], text: string): Code => ({ type, text });
const single = (text: string): Code => ({ type: 'real', text: `Math.fround(${bare(text)})`, single: true });

/** The result of an operation, in the precision that its operands give it. */
function resultOf(operands: Code[], type: Code['type'], text: string): Code {
  const reals = operands.filter((each) => each.type === 'real');
  return type === 'real' && reals.length > 0 && reals.every((each) => each.single) ? single(text) : code(type, text);
}

const ONE: Expression = { kind: 'integer', value: 1n };

/** The number of elements along an explicit dimension. */
export function extentOf({ lower, upper }: Extract<Dimension, { kind: 'explicit' }>): Expression {
  if (!lower || (lower.kind === 'integer' && lower.value === 1n)) return upper;
  if (lower.kind === 'integer' && upper.kind === 'integer')
    return { kind: 'integer', value: upper.value - lower.value + 1n };
  const span: Expression =
    lower.kind === 'integer' && lower.value === 0n
      ? upper
      : { kind: 'binary', operator: '-', left: upper, right: lower };
  return { kind: 'binary', operator: '+', left: span, right: ONE };
}

/** Without the parentheses around the whole. */
export function bare(text: string): string {
  let depth = 0;
  for (let i = 0; i < text.length - 1; i++) {
    depth += text[i] === '(' ? 1 : text[i] === ')' ? -1 : 0;
    if (depth === 0) return text;
  }
  return text.startsWith('(') && !text.includes("'") ? text.slice(1, -1) : text;
}

function scalarCode(type: Type, text: string): Code {
  if (type.base === 'integer') return code('integer', type.kind >= 8 ? `Number(${text})` : text);
  if (type.base === 'character') return code('string', text);
  return type.base === 'real' || type.base === 'logical' || type.base === 'complex'
    ? code(type.base, text)
    : refuse('it is not a number');
}

const MATH: Record<string, string> = {
  sqrt: 'sqrt',
  log: 'log',
  log10: 'log10',
  log2: 'log2',
  exp: 'exp',
  pow: 'pow',
  fabs: 'abs',
  sin: 'sin',
  cos: 'cos',
};

/** Translates the expressions of one procedure, and notes what each needs. */
export class Translator {
  readonly needs = new Set<string>();
  private inC = false;

  constructor(
    private readonly context: Context,
    private readonly parameters: ReadonlyMap<string, Parameter>,
    private readonly isScalar: (parameter: Parameter) => boolean,
  ) {}

  number(expression: Expression): Code {
    const value = this.value(expression);
    if (value.type === 'logical') return code('integer', `Number(${bare(value.text)})`);
    if (value.type === 'string' && this.inC)
      return code(
        'integer',
        expression.kind === 'string' ? String(expression.value.charCodeAt(0)) : `${value.text}.charCodeAt(0)`,
      );
    return value.type === 'integer' || value.type === 'real' ? value : refuse('it is not a number');
  }

  truth(expression: Expression): string {
    const value = this.value(expression);
    return value.type === 'logical' ? value.text : `(${this.number(expression).text} !== 0)`;
  }

  value(expression: Expression): Code {
    switch (expression.kind) {
      case 'signature':
        this.inC = true;
        return this.value(expression.parsed ?? refuse('it needs a C compiler'));
      case 'integer':
        return code('integer', expression.value < 0n ? `(${expression.value})` : String(expression.value));
      case 'real':
        return this.realLiteral(expression);
      case 'logical':
        return code('logical', String(expression.value));
      case 'string':
        return code('string', quoted(expression.value));
      case 'complex':
        return code('complex', `{ re: ${this.number(expression.re).text}, im: ${this.number(expression.im).text} }`);
      case 'name':
      case 'component':
        return this.designator(expression);
      case 'call':
        return this.call(expression);
      case 'unary':
        if (expression.operator === '*') return this.element(this.operand(expression.operand), '0');
        if (expression.operator === '!') return code('logical', `!${this.truth(expression.operand)}`);
        return {
          ...this.number(expression.operand),
          text: `(${expression.operator}${this.number(expression.operand).text})`,
        };
      case 'binary':
        return this.binary(expression.operator, expression.left, expression.right);
      case 'conditional':
        return this.choice(expression.test, expression.whenTrue, expression.whenFalse);
      case 'cast': {
        const { text } = this.number(expression.operand);
        if (/^(int|long|long long|npy_intp)$/.test(expression.type))
          return code('integer', `Math.trunc(${bare(text)})`);
        return expression.type === 'double' ? code('real', text) : refuse('it needs a C compiler');
      }
      default:
        return refuse(`${printExpression(expression)} cannot be worked out ahead of the call`);
    }
  }

  private realLiteral({ text, typeKind }: Extract<Expression, { kind: 'real' }>): Code {
    const value = Number(text.replace(/[dq]/i, 'e'));
    const isSingle = !this.inC && !/[dq]/i.test(text) && !typeKind;
    // A flag such as -fdefault-real-8 may have widened it, which is harmless only where it is exact.
    if (!Number.isFinite(value) || (isSingle && Math.fround(value) !== value)) refuse(`${text} is of single precision`);
    return { ...code('real', String(value)), single: isSingle };
  }

  private choice(test: Expression, whenTrue: Expression, whenFalse: Expression): Code {
    const [yes, no] =
      whenTrue.kind === 'string'
        ? [this.value(whenTrue), this.value(whenFalse)]
        : [this.number(whenTrue), this.number(whenFalse)];
    return code(yes.type === no.type ? yes.type : 'real', `(${bare(this.truth(test))} ? ${yes.text} : ${no.text})`);
  }

  private binary(operator: BinaryOperator, left: Expression, right: Expression): Code {
    if (operator === '&&' || operator === '||')
      return code('logical', `(${this.truth(left)} ${operator} ${this.truth(right)})`);
    if (operator === 'eqv' || operator === 'neqv')
      return code('logical', `(${this.truth(left)} ${operator === 'eqv' ? '===' : '!=='} ${this.truth(right)})`);
    const omitted =
      left.kind === 'name' && right.kind === 'name' && right.name === 'Py_None'
        ? this.parameters.get(left.name.replace(/_capi$/i, '').toLowerCase())
        : undefined;
    if (omitted)
      return code(
        'logical',
        omitted.input === 'none' ? String(operator === '==') : `(${omitted.given} ${operator}= undefined)`,
      );
    if (!this.inC && right.kind === 'string' && (operator === '==' || operator === '!=')) {
      // Fortran compares strings as if padded, and those that JavaScript reads have lost their padding.
      return code('logical', `(${this.value(left).text} ${operator}= ${quoted(right.value.trimEnd())})`);
    }
    const [a, b] = [this.number(left), this.number(right)];
    const type = a.type === 'integer' && b.type === 'integer' ? 'integer' : 'real';
    if (['==', '!=', '<', '<=', '>', '>='].includes(operator))
      return code('logical', `(${a.text} ${operator}${/^[=!]/.test(operator) ? '=' : ''} ${b.text})`);
    if (operator === '%' || (operator === '/' && type === 'integer'))
      return code(type, `$.${operator === '%' ? 'remainder' : 'quotient'}(${bare(a.text)}, ${bare(b.text)})`);
    if (operator === '**' && type === 'integer') return code(type, `Math.trunc(${a.text} ** ${b.text})`);
    return operator === '//' ? refuse('it joins strings') : resultOf([a, b], type, `(${a.text} ${operator} ${b.text})`);
  }

  private parameter(name: string): Parameter {
    const found = this.parameters.get(name) ?? refuse(`${name} is not an argument`);
    if (found.optional || found.nullable) refuse(`${name} may be absent`);
    this.needs.add(this.inC || found.rank === 0 ? name : fitted(name));
    return found;
  }

  /** An argument that is an array or a string. */
  private operand(expression: Expression | undefined): Parameter {
    const found =
      expression?.kind === 'name' && !expression.target
        ? this.parameter(expression.name)
        : refuse('it asks about something other than an argument');
    return this.isScalar(found) || (found.variable.type.base === 'derived' && found.rank === 0)
      ? refuse(`${found.name} is not an array`)
      : found;
  }

  private element({ variable: { type }, local, rank }: Parameter, index: string): Code {
    if (type.base === 'character' && rank === 0) return code('integer', `${local}.code(${index})`);
    return type.base === 'integer' || type.base === 'real'
      ? code(type.base, `Number(${local}.at(${index}))`)
      : refuse('its elements are not numbers');
  }

  /** A variable or a component, as JavaScript reads it. */
  private reach(expression: Expression): { text: string; variable: Variable } {
    if (expression.kind === 'name' && expression.target) {
      const getter = this.context.helperFor(expression.target) ?? refuse(`${expression.name} is private`);
      return { text: `${getter}()`, variable: expression.target };
    }
    if (expression.kind === 'name') {
      const { given, variable, input } = this.parameter(expression.name);
      return variable.type.base === 'derived' && input === 'positional'
        ? { text: given, variable }
        : refuse(`${expression.name} is not an object`);
    }
    if (expression.kind !== 'component' || expression.arguments)
      return refuse(`${printExpression(expression)} cannot be worked out ahead of the call`);
    const {
      text,
      variable: { type },
    } = this.reach(expression.parent);
    for (let owner = type.base === 'derived' ? type.definition : undefined; owner; owner = owner.parent) {
      const variable = owner.components.find(({ name, access }) => name === expression.name && access === 'public');
      if (variable)
        return { text: `$.required(${text}.${scriptName(variable, this.context.options.naming)})`, variable };
    }
    return refuse(`${expression.name} is private`);
  }

  private scalar(type: Type, text: string): Code {
    return type.base === 'real' && type.kind === 4 && !this.inC ? single(text) : scalarCode(type, text);
  }

  private designator(expression: Extract<Expression, { kind: 'name' | 'component' }>): Code {
    if (expression.kind === 'component' || expression.target) {
      const { text, variable } = this.reach(expression);
      return variable.dimensions.length === 0
        ? this.scalar(variable.type, text)
        : refuse(`${variable.name} is an array`);
    }
    const found = this.parameter(expression.name);
    if (found.rank !== 0) refuse(`${found.name} is an array`);
    const { type } = found.variable;
    return this.scalar(
      type,
      this.isScalar(found)
        ? found.local
        : `(${found.local}.at(0) as ${type.base === 'character' ? 'string' : 'number'})`,
    );
  }

  private size(array: Expression | undefined, axis: string | undefined): Code {
    const omittable = array?.kind === 'name' && !array.target ? this.parameters.get(array.name) : undefined;
    if (omittable && (omittable.optional || omittable.nullable) && omittable.rank !== 0 && !omittable.allocated) {
      this.needs.add(omittable.variable.name);
      return code('integer', `(${omittable.local}?.${axis ? `extent(${axis})` : 'size'} ?? 0)`);
    }
    const isArgument = array?.kind === 'name' && !array.target;
    if (array && !isArgument) return code('integer', `$.extentOf(${this.reach(array).text}${axis ? `, ${axis}` : ''})`);
    return code('integer', `${this.operand(array).local}.${axis ? `extent(${axis})` : 'size'}`);
  }

  /** A one-based axis of Fortran's, from zero. */
  private axis(dim: Expression | undefined): string | undefined {
    return dim && (dim.kind === 'integer' ? String(dim.value - 1n) : `${this.number(dim).text} - 1`);
  }

  private lowerBound(variable: Variable, dim: Expression | undefined): Code {
    const dimension = dim?.kind === 'integer' ? variable.dimensions[Number(dim.value) - 1] : undefined;
    return dimension && dimension.kind !== 'assumed-rank'
      ? this.number(dimension.lower ?? ONE)
      : refuse('its bounds are not known');
  }

  private inquiry(name: string, [first, second]: (Expression | undefined)[]): Code | undefined {
    if (name === 'size') return this.size(first, this.axis(second));
    if (name === 'shape' && second && this.inC) return this.size(first, bare(this.number(second).text));
    if (name === 'rank') return code('integer', `${this.operand(first).local}.rank`);
    if (name === 'itemsize') return code('integer', `${this.operand(first).local}.element.bytes`);
    if (name === 'len_trim') return code('integer', `$.trimmedLength(${this.operand(first).local})`);
    if (name === 'len' || name === 'slen') {
      const rank = first?.kind === 'name' ? this.parameters.get(first.name)?.rank : 0;
      return name === 'len' && this.inC && rank !== 0
        ? this.size(first, '0')
        : code('integer', `${this.operand(first).local}.element.lanes`);
    }
    if (name === 'lbound' || name === 'ubound') {
      const lower = this.lowerBound(this.operand(first).variable, second);
      return name === 'lbound'
        ? lower
        : code('integer', `(${lower.text} + ${this.size(first, this.axis(second)).text} - 1)`);
    }
    if (name === 'count' && !second) return code('integer', `$.reduce(${this.operand(first).local}, 'sum')`);
    if (['sum', 'product', 'maxval', 'minval'].includes(name) && !second) {
      const array = this.operand(first);
      return code(this.element(array, '0').type, `$.reduce(${array.local}, '${name}')`);
    }
    return undefined;
  }

  private numeric(name: string, values: Expression[]): Code {
    const numbers = (name === 'int' || name === 'nint' ? values.slice(0, 1) : values).map((each) => this.number(each));
    const list = numbers.map(({ text }) => bare(text)).join(', ');
    const type = numbers.every((each) => each.type === 'integer') ? 'integer' : 'real';
    if (/^(min|max)0?$/.test(name)) return resultOf(numbers, type, `Math.${name.slice(0, 3)}(${list})`);
    // C's abs is of an int.
    if (name === 'abs' || name === 'iabs')
      return resultOf(
        numbers,
        this.inC ? 'integer' : type,
        `Math.abs(${this.inC && type === 'real' ? `Math.trunc(${list})` : list})`,
      );
    if (name === 'mod' || name === 'modulo') return code(type, `$.${name === 'mod' ? 'remainder' : name}(${list})`);
    const rounding = {
      int: 'Math.trunc',
      nint: '$.nearest',
      ceiling: 'Math.ceil',
      ceil: 'Math.ceil',
      floor: 'Math.floor',
    }[name];
    if (typeof rounding === 'string' && numbers.length === 1)
      return code(this.inC && name !== 'int' ? 'real' : 'integer', `${rounding}(${list})`);
    if (name === 'dble' && numbers.length === 1 && !this.inC) return code('real', `(${list})`);
    if (name === 'real' && numbers.length === 1 && !this.inC) return single(list);
    return Object.hasOwn(MATH, name)
      ? resultOf(numbers, 'real', `Math.${MATH[name]}(${list})`)
      : refuse(`it calls ${name}`);
  }

  private subscript(array: Parameter, [index, ...rest]: CallArgument[]): Code {
    if (!index || rest.length > 0) refuse(`it takes an element of the matrix ${array.name}`);
    const { text } = this.number(index.value);
    return this.element(array, this.inC ? bare(text) : `${text} - ${this.lowerBound(array.variable, ONE).text}`);
  }

  private call({ name, arguments: given, target }: Extract<Expression, { kind: 'call' }>): Code {
    const values = given.filter(({ keyword }) => keyword !== 'kind').map(({ value }) => value);
    const [first, second, third] = values;
    if (name === 'real' && given.length > 1 && !target) refuse('it converts to a kind of real');
    if (target) {
      const takesScalars =
        target.node === 'Procedure' &&
        target.arguments.length === values.length &&
        given.every(({ keyword }) => !keyword) &&
        target.arguments.every(({ dimensions, attributes }) => dimensions.length === 0 && !attributes.has('optional'));
      const wrapper =
        (takesScalars && target.result && this.context.helperFor(target)) ||
        refuse(`${name} cannot be called ahead of the call`);
      const passed = values.map((each, i) =>
        (target as Procedure).arguments[i]?.type.base === 'derived'
          ? this.reach(each).text
          : bare(this.value(each).text),
      );
      return this.scalar((target as { result: Variable }).result.type, `${wrapper}(${passed.join(', ')})`);
    }
    if (name === '_i' && first) return code('integer', `indices$[${bare(this.number(first).text)}]`);
    // In a signature `len(x)` is the macro, even beside a scalar named len.
    const named = this.parameters.get(name);
    if (named && !this.isScalar(named)) return this.subscript(this.operand({ kind: 'name', name }), given);
    if (name === 'merge' && first && second && third) return this.choice(third, first, second);
    return this.inquiry(name, values) ?? this.numeric(name, values);
  }
}
