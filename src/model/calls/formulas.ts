/** Turns bounds, lengths, defaults and checks into formulas, keeping the meaning that Fortran or C gives them. */
import { type BinaryOperator, type CallArgument, type Expression, integerLiteral } from '../../tree/expression.js';
import type { Procedure, Type, Variable } from '../../tree/nodes.js';
import { componentsOf } from '../../tree/parts.js';
import { printExpression } from '../../tree/print.js';
import type { Context } from '../context.js';
import type { Parameter } from '../data/call.js';
import { type Formula, type Inquiry, literal, type Operator, operation } from '../data/formula.js';
import { scriptName } from '../names.js';
import { refuse } from '../refusal.js';
import { isScalar } from '../values/scalar.js';

export interface Typed {
  formula: Formula;
  type: 'integer' | 'real' | 'logical' | 'string' | 'complex';
  /** Set for a real of single precision in Fortran, where rounding can decide a bound. */
  single?: boolean;
}

const typed = (type: Typed['type'], formula: Formula): Typed => ({ type, formula });
const single = (formula: Formula): Typed => ({ type: 'real', formula: operation('single', formula), single: true });
const formulasOf = (values: Typed[]): Formula[] => values.map(({ formula }) => formula);
const commonType = (values: Typed[]): Typed['type'] =>
  values.every(({ type }) => type === 'integer') ? 'integer' : 'real';

/** An operation, in the precision that its operands give it. */
function computed(type: Typed['type'], operator: Operator, ...operands: Typed[]): Typed {
  const reals = operands.filter((each) => each.type === 'real');
  const formula = operation(operator, ...formulasOf(operands));
  return type === 'real' && reals.length > 0 && reals.every((each) => each.single)
    ? single(formula)
    : typed(type, formula);
}

const ONE = integerLiteral(1);
const ROUNDINGS: Record<string, Operator> = {
  int: 'trunc',
  nint: 'nearest',
  ceiling: 'ceil',
  ceil: 'ceil',
  floor: 'floor',
};
const REAL_FUNCTIONS: Record<string, Operator> = {
  sqrt: 'sqrt',
  log: 'log',
  log10: 'log10',
  log2: 'log2',
  exp: 'exp',
  pow: '**',
  fabs: 'abs',
  sin: 'sin',
  cos: 'cos',
};

/** Translates one expression of a procedure. */
export class Translator {
  private isC = false;

  constructor(
    private readonly context: Context,
    private readonly parameters: ReadonlyMap<string, Parameter>,
  ) {}

  number(expression: Expression): Typed {
    const value = this.value(expression);
    if (value.type === 'logical') return computed('integer', 'to-number', value);
    if (value.type === 'string' && this.isC)
      return expression.kind === 'string'
        ? typed('integer', literal(expression.value.charCodeAt(0)))
        : computed('integer', 'to-code', value);
    return value.type === 'integer' || value.type === 'real' ? value : refuse('it is not a number');
  }

  truth(expression: Expression): Formula {
    const value = this.value(expression);
    return value.type === 'logical' ? value.formula : operation('!=', this.number(expression).formula, literal(0));
  }

  value(expression: Expression): Typed {
    switch (expression.kind) {
      case 'signature':
        this.isC = true;
        return this.value(expression.parsed ?? refuse('it needs a C compiler'));
      case 'integer':
        return typed('integer', literal(Number(expression.value)));
      case 'real':
        return this.realLiteral(expression);
      case 'logical':
      case 'string':
        return typed(expression.kind, literal(expression.value));
      case 'complex':
        return computed('complex', 'to-complex', this.number(expression.re), this.number(expression.im));
      case 'name':
      case 'component':
        return this.designator(expression);
      case 'call':
        return this.call(expression);
      case 'unary': {
        const { operator, operand } = expression;
        if (operator === '*') return this.element(this.operand(operand), literal(0));
        if (operator === '!') return typed('logical', operation('not', this.truth(operand)));
        const value = this.number(operand);
        return operator === '+'
          ? value
          : { ...value, formula: operation(operator === '-' ? 'negate' : 'complement', value.formula) };
      }
      case 'binary':
        return this.binary(expression.operator, expression.left, expression.right);
      case 'conditional':
        return this.choice(expression.test, expression.whenTrue, expression.whenFalse);
      case 'cast': {
        const value = this.number(expression.operand);
        if (/^(int|long|long long|npy_intp)$/.test(expression.type)) return computed('integer', 'trunc', value);
        return expression.type === 'double' ? typed('real', value.formula) : refuse('it needs a C compiler');
      }
      default:
        return refuse(`${printExpression(expression)} cannot be worked out ahead of the call`);
    }
  }

  private realLiteral({ text, typeKind }: Extract<Expression, { kind: 'real' }>): Typed {
    const value = Number(text.replace(/[dq]/i, 'e'));
    const isSingle = !this.isC && !/[dq]/i.test(text) && !typeKind;
    // A flag such as -fdefault-real-8 may have widened it, which is harmless only where it is exact.
    if (!Number.isFinite(value) || (isSingle && Math.fround(value) !== value)) refuse(`${text} is of single precision`);
    return { ...typed('real', literal(value)), single: isSingle };
  }

  private choice(test: Expression, ...branches: [Expression, Expression]): Typed {
    const [yes, no] = branches.map((each) =>
      branches[0].kind === 'string' ? this.value(each) : this.number(each),
    ) as [Typed, Typed];
    return typed(
      yes.type === no.type ? yes.type : 'real',
      operation('choose', this.truth(test), yes.formula, no.formula),
    );
  }

  private binary(operator: BinaryOperator, left: Expression, right: Expression): Typed {
    if (operator === '&&' || operator === '||' || operator === 'eqv' || operator === 'neqv') {
      const logical = operator === 'eqv' ? '==' : operator === 'neqv' ? '!=' : operator;
      return typed('logical', operation(logical, this.truth(left), this.truth(right)));
    }
    const asksOmitted = left.kind === 'name' && right.kind === 'name' && right.name === 'Py_None';
    const omitted = asksOmitted && this.parameters.get(left.name.replace(/_capi$/i, '').toLowerCase());
    if (omitted) return typed('logical', operator === '==' ? operation('not', wasGiven(omitted)) : wasGiven(omitted));
    // Fortran compares strings as if padded, and those that JavaScript reads have lost their padding.
    if (!this.isC && right.kind === 'string' && (operator === '==' || operator === '!='))
      return typed('logical', operation(operator, this.value(left).formula, literal(right.value.trimEnd())));
    if (operator === '//') return refuse('it joins strings');
    const operands = [this.number(left), this.number(right)];
    const type = commonType(operands);
    if (operator === '%') return computed(type, 'remainder', ...operands);
    if (['==', '!=', '<', '<=', '>', '>='].includes(operator)) return computed('logical', operator, ...operands);
    if (type === 'integer' && operator === '/') return computed(type, 'quotient', ...operands);
    const result = computed(type, operator, ...operands);
    return type === 'integer' && operator === '**' ? computed(type, 'trunc', result) : result;
  }

  private parameter(name: string): Parameter {
    const found = this.parameters.get(name) ?? refuse(`${name} is not an argument`);
    return found.optional || found.nullable ? refuse(`${name} may be absent`) : found;
  }

  /** An argument that is an array or a string. */
  private operand(expression: Expression | undefined): Parameter {
    if (expression?.kind !== 'name' || expression.target) refuse('it asks about something other than an argument');
    const found = this.parameter(expression.name);
    const isObject = found.variable.type.base === 'derived' || found.variable.type.base === 'unlimited';
    return isScalar(found) || (isObject && found.rank === 0) ? refuse(`${found.name} is not an array`) : found;
  }

  /** C sees the caller's whole array, and Fortran the part that it declares. */
  private ask(type: Typed['type'], what: Inquiry, of: Parameter, ...operands: Formula[]): Typed {
    return typed(type, { is: 'inquiry', what, of, fitted: !this.isC && of.rank !== 0, operands });
  }

  private element(array: Parameter, index: Formula): Typed {
    const { base } = array.variable.type;
    if (base === 'character' && array.rank === 0) return this.ask('integer', 'byte', array, index);
    if (base !== 'integer' && base !== 'real') refuse('its elements are not numbers');
    return this.ask(base, 'element', array, index);
  }

  /** A variable or a component, as JavaScript reads it. */
  private reach(expression: Expression): { formula: Formula; variable: Variable } {
    if (expression.kind === 'name' && expression.target) {
      const callee = this.context.helperFor(expression.target) ?? refuse(`${expression.name} is private`);
      return { formula: { is: 'call', callee, operands: [] }, variable: expression.target };
    }
    if (expression.kind === 'name') {
      const of = this.parameter(expression.name);
      const isObject = of.variable.type.base === 'derived' && (of.input === 'positional' || of.input === 'this');
      return isObject
        ? { formula: { is: 'object', of }, variable: of.variable }
        : refuse(`${expression.name} is not an object`);
    }
    if (expression.kind !== 'component' || expression.arguments)
      return refuse(`${printExpression(expression)} cannot be worked out ahead of the call`);
    const parent = this.reach(expression.parent);
    const { type } = parent.variable;
    const components = type.base === 'derived' ? componentsOf(type.definition) : [];
    const variable = components.find(({ name, access }) => name === expression.name && access === 'public');
    if (!variable) refuse(`${expression.name} is private`);
    const name = scriptName(variable, this.context.options.naming);
    return { formula: { is: 'component', name, operands: [parent.formula] }, variable };
  }

  private scalar(type: Type, formula: Formula): Typed {
    if (type.base === 'integer') return typed('integer', type.kind >= 8 ? operation('to-number', formula) : formula);
    if (type.base === 'character') return typed('string', formula);
    if (type.base === 'real' && type.kind === 4 && !this.isC) return single(formula);
    return type.base === 'real' || type.base === 'logical' || type.base === 'complex'
      ? typed(type.base, formula)
      : refuse('it is not a number');
  }

  private designator(expression: Extract<Expression, { kind: 'name' | 'component' }>): Typed {
    if (expression.kind === 'component' || expression.target) {
      const { formula, variable } = this.reach(expression);
      return variable.dimensions.length === 0
        ? this.scalar(variable.type, formula)
        : refuse(`${variable.name} is an array`);
    }
    const of = this.parameter(expression.name);
    if (of.rank !== 0) refuse(`${of.name} is an array`);
    const { type } = of.variable;
    if (isScalar(of)) return this.scalar(type, { is: 'value', of });
    if (type.base === 'character') return this.ask('string', 'trimmed', of);
    return this.scalar(type, this.element(of, literal(0)).formula);
  }

  private size(array: Expression | undefined, axis: Formula | undefined): Typed {
    const along = axis ? [axis] : [];
    if (array && (array.kind !== 'name' || array.target))
      return typed('integer', operation('size-of', this.reach(array).formula, ...along));
    const named = array && this.parameters.get(array.name);
    // One that is absent has no elements.
    const mayBeAbsent = named && (named.optional || named.nullable) && named.rank !== 0 && !named.allocated;
    return this.ask('integer', axis ? 'extent' : 'size', mayBeAbsent ? named : this.operand(array), ...along);
  }

  /** A one-based axis of Fortran's, from zero. */
  private axis(dim: Expression | undefined): Formula | undefined {
    return (
      dim &&
      (dim.kind === 'integer' ? literal(Number(dim.value) - 1) : operation('-', this.number(dim).formula, literal(1)))
    );
  }

  private lowerBound(variable: Variable, dim: Expression | undefined): Typed {
    const dimension = dim?.kind === 'integer' ? variable.dimensions[Number(dim.value) - 1] : undefined;
    return dimension && dimension.kind !== 'assumed-rank'
      ? this.number(dimension.lower ?? ONE)
      : refuse('its bounds are not known');
  }

  private inquiry(name: string, [first, second]: (Expression | undefined)[]): Typed | undefined {
    const ask = (what: Inquiry): Typed => this.ask('integer', what, this.operand(first));
    if (name === 'size') return this.size(first, this.axis(second));
    if (name === 'shape' && second && this.isC) return this.size(first, this.number(second).formula);
    if (name === 'rank') return ask('rank');
    if (name === 'itemsize') return ask('item-bytes');
    if (name === 'len_trim') return ask('trimmed-length');
    if (name === 'len' && this.isC && this.operand(first).rank !== 0) return this.size(first, literal(0));
    if (name === 'len' || name === 'slen') return ask('length');
    if (name === 'lbound' || name === 'ubound') {
      const lower = this.lowerBound(this.operand(first).variable, second);
      if (name === 'lbound') return lower;
      const end = computed('integer', '+', lower, this.size(first, this.axis(second)));
      return typed('integer', operation('-', end.formula, literal(1)));
    }
    if (second) return undefined;
    if (name === 'count') return ask('sum');
    if (name !== 'sum' && name !== 'product' && name !== 'maxval' && name !== 'minval') return undefined;
    return { ...ask(name), type: this.element(this.operand(first), literal(0)).type };
  }

  private numeric(name: string, values: Expression[]): Typed {
    const numbers = (name === 'int' || name === 'nint' ? values.slice(0, 1) : values).map((each) => this.number(each));
    const type = commonType(numbers);
    const [only, second] = numbers;
    if (/^(min|max)0?$/.test(name)) return computed(type, name.startsWith('min') ? 'min' : 'max', ...numbers);
    if (name === 'mod' || name === 'modulo') return computed(type, name === 'mod' ? 'remainder' : name, ...numbers);
    if (Object.hasOwn(REAL_FUNCTIONS, name)) return computed('real', REAL_FUNCTIONS[name] as Operator, ...numbers);
    if (!only || second) return refuse(`it calls ${name}`);
    // C's abs is of an int.
    if (name === 'abs' || name === 'iabs')
      return this.isC && type === 'real'
        ? computed('integer', 'abs', computed('integer', 'trunc', only))
        : computed(type, 'abs', only);
    if (Object.hasOwn(ROUNDINGS, name))
      return typed(
        this.isC && name !== 'int' ? 'real' : 'integer',
        operation(ROUNDINGS[name] as Operator, only.formula),
      );
    if (this.isC || (name !== 'dble' && name !== 'real')) return refuse(`it calls ${name}`);
    return name === 'dble' ? typed('real', only.formula) : single(only.formula);
  }

  private subscript(array: Parameter, [index, ...rest]: CallArgument[]): Typed {
    if (!index || rest.length > 0) refuse(`it takes an element of the matrix ${array.name}`);
    const { formula } = this.number(index.value);
    return this.element(
      array,
      this.isC ? formula : operation('-', formula, this.lowerBound(array.variable, ONE).formula),
    );
  }

  private publicFunction(name: string, target: Procedure | Variable, given: CallArgument[]): Typed {
    const takesScalars =
      target.node === 'Procedure' &&
      target.arguments.length === given.length &&
      given.every(({ keyword }) => !keyword) &&
      target.arguments.every(({ dimensions, attributes }) => dimensions.length === 0 && !attributes.has('optional'));
    const callee = takesScalars && target.result && this.context.helperFor(target);
    if (!callee || !target.result) return refuse(`${name} cannot be called ahead of the call`);
    const operands = given.map(
      ({ value }, i) => (target.arguments[i]?.type.base === 'derived' ? this.reach(value) : this.value(value)).formula,
    );
    return this.scalar(target.result.type, { is: 'call', callee, operands });
  }

  private call({ name, arguments: given, target }: Extract<Expression, { kind: 'call' }>): Typed {
    if (target) return this.publicFunction(name, target, given);
    if (name === 'real' && given.length > 1) refuse('it converts to a kind of real');
    const values = given.filter(({ keyword }) => keyword !== 'kind').map(({ value }) => value);
    const [first, second, third] = values;
    if (name === '_i' && first) return typed('integer', { is: 'index', operands: [this.number(first).formula] });
    // In a signature `len(x)` is the macro, even beside a scalar named len.
    const named = this.parameters.get(name);
    if (named && !isScalar(named)) return this.subscript(this.operand({ kind: 'name', name }), given);
    if (name === 'merge' && first && second && third) return this.choice(third, first, second);
    return this.inquiry(name, values) ?? this.numeric(name, values);
  }
}

export function wasGiven(of: Parameter): Formula {
  return of.input === 'none' ? literal(false) : { is: 'given', of };
}
