/** The model of a package: all that the printers print. It holds no text of any of their languages. */
import type { Diagnostic, Location } from '../../diagnostics.js';
import type { CommonBlock, CommonLayout, DerivedType, Entity, Variable } from '../../tree/nodes.js';
import type { ModelOptions } from '../options.js';
import type { Call, Callback, Path } from './call.js';
import type { ApiType, Described, Field, IntrinsicType, Pattern, Signature } from './types.js';

/** One argument or output of an elemental procedure that JavaScript maps over arrays. */
export interface Mapped {
  name: string;
  type: IntrinsicType | Class | undefined;
  /** Unset for a method's object, and for an option that only asks for an output. */
  isArray: boolean;
  changes: boolean;
}

/** One form of a generic. */
export interface Specific {
  callable: Callable;
  /** The procedure's name in Fortran. */
  name: string;
  takes: (Pattern & { name: string; declaration: string })[];
  options: (Pattern & { name: string })[];
  overloads: Signature[];
  /** Lower comes first among overloads, as it wins in a call. */
  preference: number;
  /** An operator as a method, whose object is the right operand. */
  isReversed?: boolean;
}

export type ScalarClass = 'number' | 'int32' | 'complex' | 'string' | 'boolean';

/** After any method's object, arguments of these classes with any of these options always choose this specific. */
export interface CertainForm {
  specific: number;
  classes: ScalarClass[];
  options: { name: string; taken: ScalarClass }[];
}

export interface Generic {
  label: string;
  /** How many leading arguments a message leaves out: a method's object. */
  hidden: number;
  /** One that `needsName` takes just what another does. */
  specifics: (Specific & { needsName: boolean })[];
  certain: CertainForm[];
}

/** The form of a function that takes some of its outputs in order, the first of them `at` a position. */
export interface Filling {
  form: Callable;
  at: number;
}

export type Body =
  /** `each` takes over where an argument is an array, and `filling` where outputs are among the positional ones. */
  | { does: 'call'; call: Call; each?: Callable; filling?: Filling }
  /** `namesOutputs` is whether the scalar form gives an object by name, and whether this one does. */
  | {
      does: 'map';
      label: string;
      scalar: Callable;
      takes: Mapped[];
      options: Mapped[];
      outputs: Mapped[];
      namesOutputs: [boolean, boolean];
    }
  | { does: 'choose'; generic: Generic }
  /** Calls a function, with the object first if `passesThis`. */
  | { does: 'forward'; to: Callable; passesThis: boolean }
  /** Gives the objects of a private type as plain ones, whose parts are properties. */
  | {
      does: 'show-parts';
      count: Callable;
      parts: Extract<Member, { is: 'property' }>[];
      takesThis: boolean;
      isArray: boolean;
      mayBeNull: boolean;
    }
  | { does: 'get-external' | 'set-external'; index: number; callback: Callback; site: string };

/** A function, a method or an accessor. */
export interface Callable {
  /** What it would like to be called. */
  name: string;
  body: Body;
  /** The one that its body has, and those that callers see. */
  signature: Signature;
  overloads: Signature[];
  /** Whether it has a twin that gives a promise. */
  hasAsync: boolean;
  /** The ways to call it, for a generic to choose from. */
  specifics: Specific[];
  described: Described[];
  location: Location;
}

export interface Property {
  variable: Variable;
  type: ApiType;
  /** An integer constant needs no getter. */
  value?: number | bigint;
  getter?: Callable;
  setter?: Callable;
  /** What the setter takes. */
  accepts?: ApiType;
  holds?: Pattern;
}

/** A name of a class, a namespace or the package. */
export type Member = { name: string; doc: string; location: Location } & (
  | { is: 'function'; callable: Callable; hasAsync: boolean; isStatic?: boolean }
  | { is: 'property'; property: Property }
  | { is: 'class'; class: Class }
  | { is: 'namespace'; namespace: Namespace }
);

export interface Class {
  definition: DerivedType;
  name: string;
  /** The number by which Fortran reports it. */
  kind: number;
  /** Whether a plain object will do as an input. */
  plain: boolean;
  /** Set for a handle, which only Fortran's procedures can make. */
  opaque?: { showsComponents: boolean };
  parent?: Class;
  members: Member[];
  /** The names that it has of its parent's too, whose types Fortran does not promise to fit. */
  overrides: string[];
  /** Which of `dispose`, `clone` and `toJSON` it is to be given. */
  builtIn: string[];
  /** Its public components, the inherited ones too. */
  components: Extract<Member, { is: 'property' }>[];
  /** What `new` takes by name. */
  fields: Field[];
  constructors?: Generic;
  /** The ways to call `new`. */
  signatures: Signature[];
  create?: Callable;
  clone?: Callable;
  destroy?: Call;
}

export interface Namespace {
  of: 'module' | 'common' | 'callbacks';
  members: Member[];
}

/** A common block as one scope lays it out, in a module that the shims use. */
export interface CommonModule {
  module: string;
  block: CommonBlock;
  layout: CommonLayout;
  isThreadPrivate: boolean;
  /** What each member is called there. */
  names: ReadonlyMap<string, string>;
}

export interface Model {
  options: ModelOptions;
  /** In the order of their numbers. */
  calls: Call[];
  callbacks: Callback[];
  /** Public abstract interfaces that nothing takes, which are types and no more. */
  unusedInterfaces: Callback[];
  /** The procedures that Fortran calls by name, and that JavaScript supplies. */
  externals: { name: string; callback: Callback }[];
  commons: CommonModule[];
  /** The types that procedures define for themselves, each after its components' and with a module to define it again. */
  localTypes: { module: string; definition: DerivedType }[];
  /** The private types that have to be compiled as public, in lower case. */
  openedTypes: { module: string; name: string }[];
  /** The C of signature files, and whether any call needs what such C may use. */
  userCode: string[];
  hasSignatureCode: boolean;
  paths: ReadonlyMap<Entity, Path>;

  /** Those that are no member of a class. */
  functions: Callable[];
  /** Each after its parent. */
  classes: Class[];
  /** The functions that can be passed as a callback with no JavaScript between, if their arguments fit. */
  ownProcedures: Callable[];
  exports: Member[];
  /** The main programs, by the names that they are run by. */
  programs: { name: string; callable: Callable }[];

  diagnostics: Diagnostic[];
  wrapped: { procedures: number; types: number; variables: number };
}
