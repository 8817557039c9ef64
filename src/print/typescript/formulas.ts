import type { Parameter } from '../../model/data/call.js';
import type { Formula, Inquiry, Operator } from '../../model/data/formula.js';
import { isText } from '../../model/values/text.js';
import type { Body } from './body.js';
import { member, quoted } from './syntax.js';
import { printType } from './types.js';
import { elementOf, operandOf, shapeLocal, wholeValueOf } from './values/array-preparation.js';
import { lengthOfText } from './values/text.js';

/** JavaScript's precedence. */
const LEVELS: Partial<Record<Operator, number>> = {
  choose: 1,
  '||': 2,
  '&&': 3,
  '|': 4,
  '^': 5,
  '&': 6,
  '==': 7,
  '!=': 7,
  '<': 8,
  '<=': 8,
  '>': 8,
  '>=': 8,
  '<<': 9,
  '>>': 9,
  '+': 10,
  '-': 10,
  '*': 11,
  '/': 11,
  negate: 12,
  not: 12,
  complement: 12,
};
const PRIMARY = 13;
const PREFIXES: Partial<Record<Operator, string>> = { negate: '-', not: '!', complement: '~' };
const GLOBAL_FUNCTIONS: Partial<Record<Operator, string>> = {
  '**': 'Math.pow',
  single: 'Math.fround',
  'to-number': 'Number',
  'to-letter': 'String.fromCharCode',
};
const RUNTIME_FUNCTIONS: Partial<Record<Operator, string>> = {
  quotient: 'quotient',
  remainder: 'remainder',
  modulo: 'modulo',
  nearest: 'nearest',
  'size-of': 'extentOf',
};

function levelOf(formula: Formula): number {
  if (formula.is === 'literal') return typeof formula.value === 'number' && formula.value < 0 ? PRIMARY - 1 : PRIMARY;
  return formula.is === 'given'
    ? (LEVELS['!='] as number)
    : formula.is === 'operation'
      ? (LEVELS[formula.operator] ?? PRIMARY)
      : PRIMARY;
}

function askOfText(body: Body, what: Inquiry, of: Parameter, operands: string[]): string {
  const [{ script }, text, length] = [body, body.value(of), lengthOfText(body, of)];
  if (what === 'byte') return script.run('byteAt', text, length, ...operands);
  if (what === 'trimmed') return script.run('trimBlanks', text);
  if (what === 'trimmed-length') return script.run('textLength', script.run('trimBlanks', text));
  return what === 'length' || what === 'item-bytes' ? length : what === 'rank' ? '0' : '1';
}

function ask(body: Body, what: Inquiry, of: Parameter, operands: string[], axis: number | undefined): string {
  if (isText(of)) return askOfText(body, what, of, operands);
  const { script } = body;
  const { base } = of.variable.type;
  const array = base === 'unlimited' ? script.cast(body.memberOf(of, 'operand'), 'runtime.Operand') : body.value(of);
  if (base === 'unlimited') script.types.add('Operand');
  const size = base === 'unlimited' || base === 'derived' ? `(${array}?.size ?? 0)` : body.local(of, 'Size');
  const shape = shapeLocal(body, of);
  switch (what) {
    case 'size':
      return size;
    case 'extent':
      return shape && axis !== undefined && axis < of.rank
        ? `(${shape} ? ${shape}[${axis}] : ${axis === 0 ? size : 1})`
        : script.run('extentAlong', array, size, ...operands, shape);
    case 'last-extent':
      return script.run('lastExtent', size, ...operands);
    case 'rank':
      return shape ? `(${shape}?.length ?? 1)` : script.run('rankOf', array);
    case 'has-shape':
      return shape ? `(${shape} !== undefined)` : script.run('hasShape', array);
    case 'is-typed-array':
      return `ArrayBuffer.isView(${body.given(of)})`;
    case 'item-bytes':
      return `${elementOf(body, of)}.bytes`;
    case 'length':
      return `${elementOf(body, of)}.lanes`;
    case 'element':
      return `Number(${operandOf(body, of)}.at(${operands}))`;
    case 'byte':
      return `Number(${operandOf(body, of)}.data[${operands}] ?? 0)`;
    case 'trimmed':
      return `String(${operandOf(body, of)}.at(0))`;
    case 'trimmed-length':
      return script.run('trimmedLength', operandOf(body, of));
    default:
      return script.run('reduce', operandOf(body, of), quoted(what));
  }
}

function operate(body: Body, operator: Operator, operands: Formula[]): string {
  const level = LEVELS[operator];
  const [a, b, c] = operands.map((each, i) =>
    printFormula(body, each, level === undefined ? 0 : i === 0 && operands.length === 2 ? level : level + 1),
  );
  if (operator === 'choose') return `${a} ? ${b} : ${c}`;
  if (PREFIXES[operator]) return `${PREFIXES[operator]}${a}`;
  if (level !== undefined) return `${a} ${operator}${operator === '==' || operator === '!=' ? '=' : ''} ${b}`;
  if (operator === 'to-complex') return `{ re: ${a}, im: ${b} }`;
  if (operator === 'to-code') return `${a}.charCodeAt(0)`;
  const own = RUNTIME_FUNCTIONS[operator];
  const name = own ? body.script.use(own) : (GLOBAL_FUNCTIONS[operator] ?? `Math.${operator}`);
  return `${name}(${operands.map((each) => printFormula(body, each)).join(', ')})`;
}

function bare(body: Body, formula: Formula): string {
  const { script } = body;
  const operands = (): string[] =>
    'operands' in formula ? formula.operands.map((each) => printFormula(body, each)) : [];
  switch (formula.is) {
    case 'literal':
      return typeof formula.value === 'string'
        ? quoted(formula.value)
        : `${formula.value}${typeof formula.value === 'bigint' ? 'n' : ''}`;
    case 'value':
      return wholeValueOf(body, formula.of);
    case 'object': {
      const { type } = formula.of.variable;
      const of = script.model.classes.find(
        ({ definition }) => type.base === 'derived' && definition === type.definition,
      );
      return script.cast(body.given(formula.of), of ? script.identifiers.of(of) : 'never');
    }
    case 'given':
      return `${body.given(formula.of)} !== undefined`;
    case 'inquiry': {
      const [first] = formula.operands;
      const axis =
        first?.is === 'literal' && typeof first.value === 'number' && first.value >= 0 ? first.value : undefined;
      return ask(body, formula.what, formula.of, operands(), axis);
    }
    case 'operation':
      return operate(body, formula.operator, formula.operands);
    case 'component':
      return script.run('required', operands() + member(formula.name));
    case 'call':
      return script.cast(
        `${script.name(formula.callee)}(${operands()
          .map((each) => script.cast(each, 'never'))
          .join(', ')})`,
        printType(script, formula.callee.signature.returns),
      );
    case 'index':
      return `${body.named('indices')}[${operands()}]`;
    case 'missing':
      return script.run('missingSize', body.site(formula.size), quoted(formula.array.name));
  }
}

/** In parentheses, if it binds less tightly than `least`. */
export function printFormula(body: Body, formula: Formula, least = 0): string {
  return levelOf(formula) < least ? `(${bare(body, formula)})` : bare(body, formula);
}

/** As an operand of any operator. */
export const printOperand = (body: Body, formula: Formula): string => printFormula(body, formula, PRIMARY);
