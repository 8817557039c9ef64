/** The expressions of signatures: C's, with Fortran's operators and exponents, which f2py also takes. */
import { LIMITS } from '../source/limits.js';
import type { Expression, UnaryOperator } from '../tree/expression.js';
import { binaryOperator, precedenceOf } from './operators.js';

const TYPE_WORD = String.raw`(?:unsigned|signed|const|int|long|short|char|float|double|\w+_t|npy_\w+|F_INT)`;
const TOKEN = new RegExp(
  [
    String.raw`(?<!\w\s*)\(\s*(?<cast>${TYPE_WORD}(?:\s+${TYPE_WORD})*[\s*]*)\)(?=\s*[-+!~*(\w.'])`,
    String.raw`(?<number>0[xX][\da-fA-F]+|(?:\d+(?:\.(?![a-zA-Z]+\.)\d*)?|\.\d+)(?:[edqEDQ][-+]?\d+)?)[ulfULF]*`,
    String.raw`(?<name>[a-zA-Z_$][\w$]*)`,
    String.raw`(?<string>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")`,
    String.raw`\.[a-zA-Z]+\.|\*\*|&&|\|\||<<|>>|[=/<>!]=|\S`,
  ].join('|'),
  'g',
);
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', 0: '\0' };

/** One object for every failure, since a stack trace would cost more than the parse. */
const UNREADABLE = new Error('not an expression');

function number(text: string): Expression {
  if (/^0[0-7]+$/.test(text)) return { kind: 'integer', value: BigInt(`0o${text}`) };
  return /^(?:\d+$|0x)/.test(text) ? { kind: 'integer', value: BigInt(text) } : { kind: 'real', text };
}

/** Precedence climbing. Names stay as they are written. */
class CParser {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: RegExpExecArray[]) {}

  whole(): Expression {
    const result = this.expression(0);
    if (this.at < this.tokens.length) throw UNREADABLE;
    return result;
  }

  private take(mark: string): boolean {
    const isNext = this.tokens[this.at]?.[0] === mark;
    this.at += Number(isNext);
    return isNext;
  }

  private expect(mark: string): void {
    if (!this.take(mark)) throw UNREADABLE;
  }

  private expression(least: number): Expression {
    const outer = this.depth;
    if (++this.depth > LIMITS.expressionDepth) throw UNREADABLE;
    let left = this.unary();
    for (;;) {
      const token = this.tokens[this.at];
      const operator = token && !token.groups?.name ? binaryOperator(token[0]) : undefined;
      if (!operator || operator === '//' || precedenceOf(operator) < least) break;
      // A chain of operators makes the tree as deep as parentheses do.
      if (++this.depth > LIMITS.expressionDepth) throw UNREADABLE;
      this.at++;
      left = {
        kind: 'binary',
        operator,
        left,
        right: this.expression(precedenceOf(operator) + Number(operator !== '**')),
      };
    }
    if (least === 0 && this.take('?')) {
      const whenTrue = this.expression(0);
      this.expect(':');
      left = { kind: 'conditional', test: left, whenTrue, whenFalse: this.expression(0) };
    }
    this.depth = outer;
    return left;
  }

  private list(close: string): Expression[] {
    const elements: Expression[] = [];
    while (!this.take(close)) {
      if (elements.length > 0) this.expect(',');
      elements.push(this.expression(0));
    }
    return elements;
  }

  private unary(): Expression {
    const token = this.tokens[this.at++];
    const { cast, name, string, number: digits } = token?.groups ?? {};
    const mark = token?.[0].toLowerCase() ?? '';
    if (digits) return number(digits.toLowerCase());
    if (string)
      return {
        kind: 'string',
        value: string.slice(1, -1).replace(/\\(.)/g, (_, char: string) => ESCAPES[char] ?? char),
      };
    if (cast) return { kind: 'cast', type: cast.trim(), operand: this.expression(precedenceOf('**')) };
    if (name) {
      const list = this.take('(') ? this.list(')') : this.take('[') ? this.list(']') : undefined;
      return list ? { kind: 'call', name, arguments: list.map((value) => ({ value })) } : { kind: 'name', name };
    }
    if (['+', '-', '!', '~', '*'].includes(mark))
      return { kind: 'unary', operator: mark as UnaryOperator, operand: this.expression(precedenceOf('**')) };
    if (mark === '.not.') return { kind: 'unary', operator: '!', operand: this.expression(precedenceOf('|')) };
    if (mark === '.true.' || mark === '.false.') return { kind: 'logical', value: mark === '.true.' };
    if (mark === '[') return { kind: 'array', elements: this.list(']') };
    if (mark !== '(') throw UNREADABLE;
    if (this.take('/')) return this.oldArray();
    const [first, second, third] = this.list(')');
    if (!first || third) throw UNREADABLE;
    return second ? { kind: 'complex', re: first, im: second } : first;
  }

  /** After `(/`. The slash of its `/)` is taken out, so that it is no division. */
  private oldArray(): Expression {
    const end = this.tokens.findIndex(
      (token, index) => index >= this.at && token[0] === '/' && this.tokens[index + 1]?.[0] === ')',
    );
    if (end < 0) throw UNREADABLE;
    this.tokens.splice(end, 1);
    return { kind: 'array', elements: this.list(')') };
  }
}

/** Nothing, where only a C compiler can read the text. */
export function parseC(text: string): Expression | undefined {
  try {
    return new CParser([...text.matchAll(TOKEN)]).whole();
  } catch (error) {
    if (error !== UNREADABLE) throw error;
    return undefined;
  }
}
