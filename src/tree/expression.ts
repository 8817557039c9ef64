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
  /** In C, `'N'` is a string of one letter here, too. */
  | { kind: 'string'; value: string; typeKind?: Expression }
  | { kind: 'complex'; re: Expression; im: Expression }
  | { kind: 'array'; elements: Expression[] }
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
  /** Fortran that has no node of its own here, such as an implied do. */
  | { kind: 'unparsed'; text: string }
  | SignatureExpression;

export interface CallArgument {
  keyword?: string;
  value: Expression;
}

/** An expression of a signature file or a directive. */
export interface SignatureExpression {
  kind: 'signature';
  /** As written, with the names of the procedure's variables in lower case and its parameters replaced by values. */
  text: string;
  /** The procedure's variables that it mentions; `x_capi` counts as `x`. */
  names: string[];
  /** Unset where only a C compiler can read `text`. */
  parsed?: Expression;
}
