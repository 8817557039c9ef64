import type { Procedure, Variable } from './nodes.js';

/** Fortran's and C's operators under one spelling: `.and.` is `&&`, `.eq.` is `==`, `/=` is `!=`. */
export type BinaryOperator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '**'
  | '//'
  | '=='
  | '!='
  | '<'
  | '<='
  | '>'
  | '>='
  | '&&'
  | '||'
  | 'eqv'
  | 'neqv'
  | '&'
  | '|'
  | '^'
  | '<<'
  | '>>';

/** `*` is C's dereference, as in `*trans == 'N'`. */
export type UnaryOperator = '+' | '-' | '!' | '~' | '*';

export type Expression =
  | { kind: 'integer'; value: bigint; typeKind?: Expression }
  /** `text` has no kind suffix, and keeps its exponent letter. */
  | { kind: 'real'; text: string; typeKind?: Expression }
  | { kind: 'logical'; value: boolean; typeKind?: Expression }
  /** In C, `'N'` is a string of one letter here, too. `bytes` has a character to a byte, where that differs. */
  | { kind: 'string'; value: string; bytes?: string; typeKind?: Expression }
  | { kind: 'complex'; re: Expression; im: Expression }
  /** `typeSpec` is what stands before `::`, read as a name or a call. */
  | { kind: 'array'; elements: Expression[]; typeSpec?: Expression }
  | { kind: 'implied-do'; elements: Expression[]; control: LoopControl }
  /** The `*10` of an alternate return. */
  | { kind: 'label'; label: number }
  /** `target` is set for a variable that is not a dummy argument: one of a module or of a common block. */
  | { kind: 'name'; name: string; target?: Variable }
  /** A function reference or an array element, `_i[0]` too. `target` is unset for intrinsics and dummy arguments. */
  | { kind: 'call'; name: string; arguments: CallArgument[]; target?: Procedure | Variable }
  | { kind: 'component'; parent: Expression; name: string; arguments?: CallArgument[] }
  | { kind: 'range'; lower?: Expression; upper?: Expression; step?: Expression }
  | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'conditional'; test: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'cast'; type: string; operand: Expression }
  /** The `*` of a list, and what is too deep or cannot be read. */
  | { kind: 'unparsed'; text: string }
  | SignatureExpression;

export interface CallArgument {
  keyword?: string;
  value: Expression;
  /** A variable in parentheses of its own, of which the procedure gets a copy. */
  parenthesised?: true;
}

export interface LoopControl {
  counter: string;
  start: Expression;
  end: Expression;
  step?: Expression;
}

/** An expression of a signature file or a directive. */
export interface SignatureExpression {
  kind: 'signature';
  /** As written, with the names of the procedure's variables in lower case and its parameters replaced by values. */
  text: string;
  /** The procedure's variables whose values it needs. `x_capi` needs none. */
  names: string[];
  /** Unset where only a C compiler can read `text`. */
  parsed?: Expression;
  /** How Fortran reads `text`, until it is decided which of the two languages is meant. */
  asFortran?: Expression;
}

/** Where only Fortran can be meant, as in a kind or the value of a constant. */
export function asFortran(e: Expression): Expression {
  return e.kind === 'signature' ? (e.asFortran ?? { kind: 'unparsed', text: e.text }) : e;
}

export function boundsOf({ start, end, step }: LoopControl): Expression[] {
  return step ? [start, end, step] : [start, end];
}

/** The name at the head of `a(i)%b(j)`. */
export function rootName(e: Expression): string | undefined {
  return e.kind === 'component' ? rootName(e.parent) : e.kind === 'name' || e.kind === 'call' ? e.name : undefined;
}

/** Every word of text that could not be parsed, in lower case. */
export function wordsIn(text: string): string[] {
  const code = text.toLowerCase().replace(/'[^']*'|"[^"]*"/g, ' ');
  return code.match(/(?<![\w$%])[a-z_$][\w$]*/g) ?? [];
}

export function operands(e: Expression): (Expression | undefined)[] {
  switch (e.kind) {
    case 'integer':
    case 'real':
    case 'logical':
    case 'string':
      return [e.typeKind];
    case 'complex':
      return [e.re, e.im];
    case 'array':
      return e.typeSpec?.kind === 'call' ? [...operands(e.typeSpec), ...e.elements] : e.elements;
    case 'implied-do':
      return [...e.elements, ...boundsOf(e.control)];
    case 'call':
      return e.arguments.map(({ value }) => value);
    case 'component':
      return [e.parent, ...(e.arguments ?? []).map(({ value }) => value)];
    case 'range':
      return [e.lower, e.upper, e.step];
    case 'unary':
    case 'cast':
      return [e.operand];
    case 'binary':
      return [e.left, e.right];
    case 'conditional':
      return [e.test, e.whenTrue, e.whenFalse];
    case 'signature':
      return [e.parsed];
    default:
      return [];
  }
}

/** `e` itself and all below it, from left to right. */
export function subexpressions(e: Expression): Iterable<Expression> {
  const found: Expression[] = [];
  const pending = [e];
  for (let next = pending.pop(); next; next = pending.pop()) {
    found.push(next);
    for (const operand of operands(next).toReversed()) if (operand) pending.push(operand);
  }
  return found;
}

/** A copy of `e` with `change` applied to each of its direct operands. */
export function mapOperands(e: Expression, change: (operand: Expression) => Expression): Expression {
  const inList = (list: CallArgument[]): CallArgument[] => list.map((item) => ({ ...item, value: change(item.value) }));
  switch (e.kind) {
    case 'integer':
    case 'real':
    case 'logical':
    case 'string':
      return e.typeKind ? { ...e, typeKind: change(e.typeKind) } : e;
    case 'complex':
      return { ...e, re: change(e.re), im: change(e.im) };
    case 'array':
      return {
        ...e,
        elements: e.elements.map(change),
        ...(e.typeSpec && { typeSpec: mapOperands(e.typeSpec, change) }),
      };
    case 'implied-do': {
      const { counter, start, end, step } = e.control;
      const control = { counter, start: change(start), end: change(end), ...(step && { step: change(step) }) };
      return { ...e, elements: e.elements.map(change), control };
    }
    case 'call':
      return { ...e, arguments: inList(e.arguments) };
    case 'component':
      return { ...e, parent: change(e.parent), ...(e.arguments && { arguments: inList(e.arguments) }) };
    case 'range':
      return {
        kind: 'range',
        ...(e.lower && { lower: change(e.lower) }),
        ...(e.upper && { upper: change(e.upper) }),
        ...(e.step && { step: change(e.step) }),
      };
    case 'unary':
    case 'cast':
      return { ...e, operand: change(e.operand) };
    case 'binary':
      return { ...e, left: change(e.left), right: change(e.right) };
    case 'conditional':
      return { ...e, test: change(e.test), whenTrue: change(e.whenTrue), whenFalse: change(e.whenFalse) };
    case 'signature':
      return e.parsed ? { ...e, parsed: change(e.parsed) } : e;
    default:
      return e;
  }
}

export function integerLiteral(value: bigint | number): Expression {
  return { kind: 'integer', value: BigInt(value) };
}
