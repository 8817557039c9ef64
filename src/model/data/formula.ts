/** A bound, a length, a default or a check, as a wrapper works it out. Integers are exact, and reals are doubles. */
import type { Parameter } from './call.js';
import type { Callable } from './package.js';

export type Operator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '**'
  | '=='
  | '!='
  | '<'
  | '<='
  | '>'
  | '>='
  | '&&'
  | '||'
  | '&'
  | '|'
  | '^'
  | '<<'
  | '>>'
  | 'negate'
  | 'not'
  | 'complement'
  /** A test, and the values for true and for false. */
  | 'choose'
  /** Of integers, as Fortran and C have them. */
  | 'quotient'
  | 'remainder'
  | 'modulo'
  | 'min'
  | 'max'
  | 'abs'
  | 'trunc'
  | 'nearest'
  | 'ceil'
  | 'floor'
  | 'sqrt'
  | 'log'
  | 'log10'
  | 'log2'
  | 'exp'
  | 'sin'
  | 'cos'
  /** Rounds to single precision. */
  | 'single'
  | 'to-number'
  | 'to-code'
  | 'to-letter'
  | 'to-complex'
  /** Of an array that a property gave, along an axis if there is one. */
  | 'size-of';

/** What can be asked of an array or a string among the arguments. Axes and indices count from zero. */
export type Inquiry =
  | 'size'
  | 'extent'
  | 'rank'
  | 'has-shape'
  | 'is-typed-array'
  | 'item-bytes'
  /** Of a flat array, given the other extents. */
  | 'last-extent'
  | 'element'
  | 'sum'
  | 'product'
  | 'maxval'
  | 'minval'
  | 'length'
  | 'trimmed'
  | 'trimmed-length'
  | 'byte';

export type Formula =
  | { is: 'literal'; value: number | bigint | boolean | string }
  /** An argument once it is checked, the object that the caller gave, and whether the caller gave anything. */
  | { is: 'value' | 'object' | 'given'; of: Parameter }
  /** With `fitted`, it asks of the array as Fortran declares it, which may be less than the caller gave. */
  | { is: 'inquiry'; what: Inquiry; of: Parameter; fitted: boolean; operands: Formula[] }
  | { is: 'operation'; operator: Operator; operands: Formula[] }
  | { is: 'component'; name: string; operands: [object: Formula] }
  | { is: 'call'; callee: Callable; operands: Formula[] }
  /** The index along an axis, of the element that is being set. */
  | { is: 'index'; operands: [axis: Formula] }
  /** Throws, since `array` cannot show the `size` that was left out. */
  | { is: 'missing'; size: Parameter; array: Parameter };

export function literal(value: number | bigint | boolean | string): Formula {
  return { is: 'literal', value };
}

export function operation(operator: Operator, ...operands: Formula[]): Formula {
  return { is: 'operation', operator, operands };
}

export function inquiry(what: Inquiry, of: Parameter, ...operands: Formula[]): Formula {
  return { is: 'inquiry', what, of, fitted: false, operands };
}

/** A formula and all that it is made of. */
export function partsOf(formula: Formula): Formula[] {
  return [formula, ...('operands' in formula ? formula.operands.flatMap(partsOf) : [])];
}
