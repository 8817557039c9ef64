/** Declarations as they are written, alike in sources, directives and signature files. */
import type { Location } from '../diagnostics.js';
import type { Expression } from './expression.js';
import type { Dimension, TypeParameterValue } from './nodes.js';

export interface WrittenType {
  base: 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'type' | 'class' | 'procedure';
  /** `double precision` or `double complex`. */
  double?: boolean;
  kind?: Expression;
  /** The 16 of `complex*16`. */
  bytes?: Expression;
  length?: TypeParameterValue;
  /** What `type`, `class` or `procedure` names, or `*`. */
  name?: string;
  parameters?: { keyword?: string; value: TypeParameterValue }[];
  /** The `real` of `procedure(real)`. */
  result?: WrittenType;
  text: string;
}

export interface WrittenAttribute {
  /** In lower case. */
  name: string;
  /** What its parentheses hold: as text, and for `dimension`, `check` and `extent` also as it is read. */
  items: string[];
  shape?: Dimension[];
  values?: Expression[];
}

export interface WrittenEntity {
  name: string;
  location: Location;
  doc: string;
  shape?: Dimension[];
  coarray?: boolean;
  /** The 8 of `x*8`: a length for a string, and else a width. */
  star?: TypeParameterValue;
  initializer?: Expression;
}

/** A type declaration or, with no type, an attribute statement. */
export interface WrittenDeclaration {
  location: Location;
  /** It is in the language of signature files. */
  inSignature: boolean;
  type?: WrittenType;
  attributes: WrittenAttribute[];
  entities: WrittenEntity[];
}

/** A statement of a signature that holds C or plain text. `doc` is a `'''` block by itself. */
export interface Command {
  word: (typeof COMMANDS)[number] | 'doc';
  text: string;
  location: Location;
}

export const COMMANDS = [
  'fortranname',
  'callstatement',
  'callprotoargument',
  'usercode',
  'threadsafe',
  'pymethoddef',
] as const;

export type Directive = WrittenDeclaration | Command;

/** Those that a variable of the tree keeps under the same name. */
export const PLAIN_ATTRIBUTES = new Set<string>(
  'allocatable asynchronous contiguous optional parameter pointer protected save target value volatile'.split(' '),
);

export const FORTRAN_ATTRIBUTES = [
  ...PLAIN_ATTRIBUTES,
  ...'dimension codimension intent external intrinsic public private bind pass nopass kind len automatic static'.split(
    ' ',
  ),
];

const OLD_OPERATORS: Record<string, string> = { eq: '==', ne: '/=', lt: '<', le: '<=', gt: '>', ge: '>=' };

/** A name or a generic specification, spelt in one way: `OPERATOR(.EQ.)` is `operator(==)`. */
export function genericName(text: string): string {
  return text
    .replaceAll(' ', '')
    .toLowerCase()
    .replace(/\(\.(eq|ne|lt|le|gt|ge)\.\)/, (_, word: string) => `(${OLD_OPERATORS[word]})`);
}
