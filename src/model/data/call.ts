/** One trip between JavaScript and Fortran: its parameters, the slots of its frame, and its steps. */
import type { Location } from '../../diagnostics.js';
import type { Expression } from '../../tree/expression.js';
import type { DerivedType, Procedure, Variable } from '../../tree/nodes.js';
import type { Callable, Class } from './package.js';
import type { Lending, Preparing, Receiving, Returning, Sending, Settling } from './steps.js';
import type { IntrinsicType, ScalarType, Signature } from './types.js';

export interface Parameter {
  variable: Variable;
  /** Its name in options, results and messages. */
  name: string;
  /** How a message names it, with its procedure. */
  site: string;
  /** -1 for any. */
  rank: number;
  input: 'this' | 'positional' | 'option' | 'none';
  /** An output that fbind allocates, unless the caller's option supplies it. */
  allocated: boolean;
  returned: boolean;
  /** Fortran may write to what the caller gave. */
  writable: boolean;
  /** Fortran's own `optional`. */
  optional: boolean;
  /** Allocatable or pointer, so that it may have no value at all. */
  nullable: boolean;
  isResult: boolean;
  /** The object of a method. */
  isSelf: boolean;
}

/** How C hands a slot to the Fortran shim. */
export type Port =
  /** As a variable. It is absent where `flag` is not set. */
  | { as: 'variable'; type: ScalarType; sent: boolean; received: boolean; flag?: Slot }
  /** As the address of an array's elements, as a descriptor of them, or as one element after another. */
  | { as: 'data' | 'descriptor' | 'elements'; type: IntrinsicType }
  /** As the address of a procedure. */
  | { as: 'procedure' }
  /** As it is, for the shim to read and write. */
  | { as: 'record' };

/** A run of slots in the frame, as src/frame.ts lays it out. */
export interface Slot {
  name: string;
  at: number;
  count: number;
  /** The one that it carries. */
  parameter?: Parameter;
  port?: Port;
  /** Where in the frame the record is of an array, and of an object, that JavaScript passes in it. */
  array?: number;
  object?: number;
}

export interface Frame {
  slots: Slot[];
  /** Counts the routine's own too. */
  size: number;
}

/** How a `use` statement reaches an entity. */
export interface Path {
  module: string;
  name: string;
}

/** A variable that a property stands for: a module's, or else a component of the call's object. */
export interface Place {
  path?: Path;
  /** The objects of private types that it lies in, from the outermost. Each array among them takes an index. */
  within: Variable[];
  variable: Variable;
}

/** What a bound mentions and no `use` can reach, under the name that the bound now has for it. */
export type Hidden = { name: string } & (
  | { is: 'constant'; of: Variable; values: bigint[] }
  /** With no `symbol` it is an external one. */
  | { is: 'function'; of: Procedure; declared: Procedure; symbol: string | undefined }
  /** It is the component `value` of what C's `locator` points to. */
  | { is: 'variable'; of: Variable; symbol: string; locator: string }
  /** An argument, for the sake of its private components. */
  | { is: 'object'; of: Variable; definition: DerivedType }
);

/** What a call has Fortran or C do. */
export type Callee =
  /** A module's procedure, by its own name or through a generic's. */
  | { kind: 'module'; path: Path }
  | { kind: 'external'; name: string; declared: Procedure }
  /** `path` is unset for one that is bound to a type. */
  | { kind: 'operator'; operator: string; path?: Path }
  /** With `of`, there is no object, and the binding is that class's own. */
  | { kind: 'binding'; name: string; of?: Class }
  /** The procedure that is the first argument, or that a variable points to. */
  | { kind: 'argument' }
  | { kind: 'pointer'; place: Place }
  /** A variable. `count` gives the number of its objects, or -1 where it has none. */
  | { kind: 'get' | 'set' | 'count'; place: Place }
  | { kind: 'create'; of: Class }
  /** `assignment` is the generic that defines it. */
  | { kind: 'clone'; of: Class; assignment?: Path }
  | { kind: 'destroy'; of: Class; destructor?: Path }
  /** Works out a bound or a length, from the arguments of `declared`. */
  | { kind: 'expression'; value: Expression; declared: Procedure; hidden: Hidden[] }
  /** Gives the address of a procedure. */
  | { kind: 'address'; of: Callee }
  /**
   * C calls the symbol, if there is one, with no shim. `isOwn` where the signature's C defines it. `given` are the flags
   * by which that C asks whether an argument was.
   */
  | { kind: 'c'; procedure: Procedure; symbol: string | undefined; isOwn: boolean; given: Slot[] }
  /** C works out an expression. Its last arguments say whether those that it has `asked` of were given, and its indices. */
  | { kind: 'c-expression'; text: string; asked: string[]; rank: number };

/** One place in the callee's argument list. With no parameter it is left out, unless it is an alternate return. */
export interface Argument {
  keyword: string;
  parameter?: Parameter;
  isLabel: boolean;
  /** Passing an absent one on would not make it absent, so the shim has to call with it and without. */
  branches: boolean;
}

/** Which other calls into the package it may run beside: none, those that only read, or all. */
export type Turn = 'alone' | 'shared' | 'any-time';

/** A call from JavaScript. */
export interface Call {
  label: string;
  /** Its number in the addon's table, and the link name of its shim. */
  routine: number;
  symbol: string;
  /** Stands for the entity that it is for, which can be left out if the compiler rejects the shim. */
  subject?: string;
  turn: Turn;
  /** All that it runs is known, and neither moves a module's allocatable nor sets a floating-point mode. */
  isContained: boolean;
  /** It may use threadprivate data, so even its asynchronous form runs on the caller's thread. */
  staysOnThread?: true;
  parameters: Parameter[];
  /** The options that belong to no one argument. */
  flags: string[];
  frame: Frame;
  /** Checks, converts and works out the arguments, which may run the caller's code. */
  prepare: Preparing[];
  /** From here until `receive` ends, none of the caller's code may run. */
  send: Sending[];
  invoke: {
    callee: Callee;
    arguments: Argument[];
    /** For an elemental call: the slot of the number of elements, and the call whose shim each goes through. */
    each?: { count: Slot; scalar: Call };
    /** gfortran before 13 passes these arguments wrongly. */
    needsNewCompiler: boolean;
  };
  receive: Receiving[];
  /** Follows a call that succeeded, or for `release` any call. */
  settle: Settling[];
  /** What is returned: nothing, one value, or an object by name. */
  outputs: { name: string; parameter: Parameter }[];
  namesOutputs: boolean;
}

/** A call from Fortran to JavaScript: the same description, with the direction reversed. */
export interface Callback {
  label: string;
  /** Its number in the addon's table, the name of its trampoline, and that of the function which gives its address. */
  trampoline: number;
  symbol: string;
  locator: string;
  subject?: string;
  location: Location;
  /** The interface, as the trampoline declares it. */
  declared: Procedure;
  parameters: Parameter[];
  frame: Frame;
  /** Fortran sends, and JavaScript reads. */
  send: Lending[];
  /** What the function is given, in order. */
  arguments: Parameter[];
  /** JavaScript sends back, and Fortran reads. */
  receive: Returning[];
  /** The output that the function may return as it is. `keys` are those of such a value, if it can be a plain object. */
  bare?: { step: Returning; keys?: string[] };
  /** The only array, whose values the function may return instead of filling it. */
  filled?: Parameter;
  signature: Signature;
  /** The name under which its type is exported, if Fortran gives it one. */
  publicName?: string;
  /** The package's own procedures that fit it, each with the function that gives its address. */
  fitting: { procedure: Callable; address: Callable }[];
}
