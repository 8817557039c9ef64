import { LIMITS } from '../source/limits.js';
import type { BinaryOperator, CallArgument, Expression, UnaryOperator } from '../tree/expression.js';
import { indexOutside, isName, NAME, takeGroup } from './text.js';

export type Dialect = 'fortran' | 'c';
type Operators = Record<string, [level: number, operator: BinaryOperator] | undefined>;

const SHARED: Operators = {
  '.eqv.': [2, 'eqv'],
  '.neqv.': [2, 'neqv'],
  '.xor.': [2, 'neqv'],
  '.or.': [3, '||'],
  '.and.': [4, '&&'],
  '==': [9, '=='],
  '.eq.': [9, '=='],
  '/=': [9, '!='],
  '.ne.': [9, '!='],
  '<': [10, '<'],
  '.lt.': [10, '<'],
  '<=': [10, '<='],
  '.le.': [10, '<='],
  '>': [10, '>'],
  '.gt.': [10, '>'],
  '>=': [10, '>='],
  '.ge.': [10, '>='],
  '+': [12, '+'],
  '-': [12, '-'],
  '*': [13, '*'],
  '/': [13, '/'],
  '**': [15, '**'],
};
const OPERATORS: Record<Dialect, Operators> = {
  fortran: { ...SHARED, '//': [11, '//'] },
  c: {
    ...SHARED,
    '||': [3, '||'],
    '&&': [4, '&&'],
    '|': [6, '|'],
    '^': [7, '^'],
    '&': [8, '&'],
    '!=': [9, '!='],
    '<<': [11, '<<'],
    '>>': [11, '>>'],
    '%': [13, '%'],
  },
};
const [NOT, FORTRAN_SIGN, C_UNARY] = [5, 13, 14];

const OPERATOR: Record<Dialect, RegExp> = {
  fortran: /\*\*|\/\/|[=/<>]=|[-+*<>]|\/(?!\))|\.[a-z]+\./iy,
  c: /\*\*|&&|\|\||<<|>>|[=/<>!]=|[-+*/<>%&|^]|\.[a-z]+\./iy,
};
const NUMBER = /(?:\d+(?:\.(?![a-z]+\.)\d*)?|\.\d+)(?:[edq][-+]?\d+)?/iy;
const IDENTIFIER = /[a-z_$][\w$]*/iy;
const KEYWORD = /[a-z][\w$]*\s*=(?![=>])/iy;
const LABEL = /[*&]\d+/y;
const STRING: Record<Dialect, RegExp> = {
  fortran: /(?:'[^']*')+|(?:"[^"]*")+/y,
  c: /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/y,
};
const C_TYPE_WORD = '(?:unsigned|signed|const|int|long|short|char|float|double|\\w+_t|npy_\\w+|F_INT)';
const CAST = new RegExp(`\\(\\s*${C_TYPE_WORD}(?:\\s+${C_TYPE_WORD})*[\\s*]*\\)(?=\\s*[-+!~*(\\w.'])`, 'y');
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', 0: '\0' };
const RADIX: Record<string, [prefix: string, digits: RegExp]> = {
  b: ['0b', /^[01]+$/],
  o: ['0o', /^[0-7]+$/],
  z: ['0x', /^[\da-f]+$/i],
};

/** One object for every failure, since a stack trace would cost more than the parse. */
const UNREADABLE = new Error('not an expression');

/** Precedence climbing, straight on the text. Fortran's names become lower case, and C's stay as written. */
class ExpressionParser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {}

  whole(): Expression {
    const result = this.expression(0);
    if (this.next() !== '') throw UNREADABLE;
    return result;
  }

  private next(): string {
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
    return this.text.charAt(this.at);
  }

  private take(mark: string): boolean {
    this.next();
    if (!this.text.startsWith(mark, this.at)) return false;
    this.at += mark.length;
    return true;
  }

  private expect(mark: string): void {
    if (!this.take(mark)) throw UNREADABLE;
  }

  private match(pattern: RegExp): string | undefined {
    this.next();
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    const found = this.text.slice(this.at, pattern.lastIndex);
    this.at += found.length;
    return found;
  }

  private expression(least: number): Expression {
    const outer = this.depth;
    if (++this.depth > LIMITS.expressionDepth) throw UNREADABLE;
    let left = this.unary();
    for (;;) {
      const start = this.at;
      const token = this.match(OPERATOR[this.dialect])?.toLowerCase();
      const known = token === undefined ? undefined : OPERATORS[this.dialect][token];
      const level = known?.[0] ?? 1;
      if (token === undefined || level < least) {
        this.at = start;
        break;
      }
      // A chain of operators makes the tree as deep as parentheses do.
      if (++this.depth > LIMITS.expressionDepth) throw UNREADABLE;
      const operator = known?.[1];
      const right = this.expression(operator === '**' ? level : level + 1);
      left = operator ? { kind: 'binary', operator, left, right } : defined(token, [left, right]);
    }
    if (least === 0 && this.dialect === 'c' && this.take('?')) {
      const whenTrue = this.expression(0);
      this.expect(':');
      left = { kind: 'conditional', test: left, whenTrue, whenFalse: this.expression(0) };
    }
    this.depth = outer;
    return left;
  }

  private unary(): Expression {
    const char = this.next();
    const inC = this.dialect === 'c';
    if (char === '+' || char === '-' || (inC && (char === '!' || char === '~' || char === '*'))) {
      this.at++;
      return { kind: 'unary', operator: char as UnaryOperator, operand: this.expression(inC ? C_UNARY : FORTRAN_SIGN) };
    }
    const word = char === '.' ? this.match(/\.[a-z]+\./iy)?.toLowerCase() : undefined;
    if (word === '.true.' || word === '.false.') return { kind: 'logical', value: word === '.true.', ...this.suffix() };
    if (word === '.not.') return { kind: 'unary', operator: '!', operand: this.expression(NOT) };
    if (word) return defined(word, [this.expression(C_UNARY + 2)]);
    const cast = inC && char === '(' ? this.match(CAST) : undefined;
    if (cast) return { kind: 'cast', type: cast.slice(1, -1).trim(), operand: this.expression(C_UNARY) };
    if (char === '(' || char === '[') return this.bracket(char);
    if (char === "'" || char === '"') return this.selectors({ kind: 'string', value: this.string() });
    return (char <= '9' ? this.number() : undefined) ?? this.reference();
  }

  private suffix(): { typeKind?: Expression } {
    const kind = this.text[this.at] === '_' ? this.match(/_[\w$]+/y) : undefined;
    return kind ? { typeKind: parseExpression(kind.slice(1)) } : {};
  }

  private number(): Expression | undefined {
    const based = this.dialect === 'c' ? this.match(/0x[\da-f]+|0[0-7]+(?![\d.e])/iy) : undefined;
    if (based) return { kind: 'integer', value: BigInt(based.replace(/^0(?=\d)/, '0o')) };
    const text = this.match(NUMBER)?.toLowerCase();
    if (text === undefined) return undefined;
    if (this.dialect === 'c') this.match(/[ulf]+/iy);
    if (/^\d+$/.test(text) && this.match(/_(?=['"])/y))
      return { kind: 'string', value: this.string(), typeKind: { kind: 'integer', value: BigInt(text) } };
    if (/^\d+$/.test(text)) return { kind: 'integer', value: BigInt(text), ...this.suffix() };
    return { kind: 'real', text, ...this.suffix() };
  }

  private string(): string {
    const text = this.match(STRING[this.dialect]);
    if (text === undefined) throw UNREADABLE;
    const [quote, inside] = [text.charAt(0), text.slice(1, -1)];
    if (this.dialect === 'fortran') return inside.replaceAll(quote + quote, quote);
    return inside.replace(/\\(.)/g, (_, char: string) => ESCAPES[char] ?? char);
  }

  private list(close: string): Expression[] {
    const elements: Expression[] = [];
    while (!this.take(close)) {
      if (elements.length > 0) this.expect(',');
      elements.push(this.expression(0));
    }
    return elements;
  }

  /** Parentheses, a complex constant or an array constructor. An implied do or a typed constructor stays text. */
  private bracket(open: string): Expression {
    const [start, depth] = [this.at, this.depth];
    try {
      if (this.take('[')) return { kind: 'array', elements: this.list(']') };
      if (this.take('(/')) return { kind: 'array', elements: this.list('/)') };
      this.at++;
      const [first, second, third] = this.list(')');
      if (first && !third) return second ? { kind: 'complex', re: first, im: second } : first;
      throw UNREADABLE;
    } catch (error) {
      const group = this.dialect === 'fortran' ? takeGroup(this.text.slice(start), open) : undefined;
      if (!group || (indexOutside(group.inside, '=') < 0 && indexOutside(group.inside, '::') < 0)) throw error;
      [this.at, this.depth] = [this.text.length - group.rest.length, depth];
      return { kind: 'unparsed', text: this.text.slice(start, this.at) };
    }
  }

  private reference(): Expression {
    const written = this.match(IDENTIFIER);
    if (written === undefined) throw UNREADABLE;
    const name = this.dialect === 'c' ? written : written.toLowerCase();
    if (this.text[this.at] === "'" || this.text[this.at] === '"') {
      const value = this.string();
      if (name.endsWith('_')) return { kind: 'string', value, typeKind: parseExpression(name.slice(0, -1)) };
      const radix = name.length === 1 ? RADIX[name] : undefined;
      if (!radix?.[1].test(value)) throw UNREADABLE;
      return { kind: 'integer', value: BigInt(radix[0] + value) };
    }
    if (this.dialect === 'c' && this.take('[')) {
      return { kind: 'call', name, arguments: this.list(']').map((value) => ({ value })) };
    }
    return this.selectors(
      this.take('(') ? { kind: 'call', name, arguments: this.arguments() } : { kind: 'name', name },
    );
  }

  /** Components, substrings and coindices. A substring is a component with no name. */
  private selectors(base: Expression): Expression {
    let parent = base;
    for (let count = 0; this.dialect === 'fortran'; count++) {
      if (count > LIMITS.expressionDepth) throw UNREADABLE;
      if (!'[(%'.includes(this.next())) break;
      if (this.take('[')) this.list(']');
      else if (this.take('(')) parent = { kind: 'component', parent, name: '', arguments: this.arguments() };
      else if (this.take('%')) {
        const name = this.match(IDENTIFIER)?.toLowerCase();
        if (name === undefined) throw UNREADABLE;
        parent = { kind: 'component', parent, name, ...(this.take('(') && { arguments: this.arguments() }) };
      } else break;
    }
    return parent;
  }

  private arguments(): CallArgument[] {
    const list: CallArgument[] = [];
    while (!this.take(')')) {
      if (list.length > 0) this.expect(',');
      const keyword = this.match(KEYWORD)?.match(NAME)?.[0].toLowerCase();
      const value = this.argument();
      list.push(keyword ? { keyword, value } : { value });
    }
    return list;
  }

  private bound(): Expression | undefined {
    const char = this.next();
    return char === ':' || char === ',' || char === ')' ? undefined : this.expression(0);
  }

  private argument(): Expression {
    if (this.dialect === 'c') return this.expression(0);
    const label = this.match(LABEL);
    if (label) return { kind: 'unparsed', text: `*${label.slice(1)}` };
    const lower = this.bound();
    if (!this.take(':')) {
      if (!lower) throw UNREADABLE;
      return lower;
    }
    const upper = this.bound();
    const step = this.take(':') ? this.bound() : undefined;
    return { kind: 'range', ...(lower && { lower }), ...(upper && { upper }), ...(step && { step }) };
  }
}

function defined(operator: string, operands: Expression[]): Expression {
  return { kind: 'call', name: `operator(${operator})`, arguments: operands.map((value) => ({ value })) };
}

/** Text that is no expression of the dialect comes back as `unparsed`. */
export function parseExpression(text: string, dialect: Dialect = 'fortran'): Expression {
  if (dialect === 'fortran' && isName(text)) return { kind: 'name', name: text.toLowerCase() };
  try {
    return new ExpressionParser(text, dialect).whole();
  } catch (error) {
    if (error !== UNREADABLE) throw error;
    return { kind: 'unparsed', text };
  }
}
