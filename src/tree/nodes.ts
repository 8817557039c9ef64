import type { Location } from '../diagnostics.js';
import type { Expression, SignatureExpression } from './expression.js';
import type { Statement } from './statement.js';

interface Named {
  /** In lower case. A transform may change it to rename the export. */
  name: string;
  /** As the source spells it: the name by which Fortran knows the entity. */
  declaredName: string;
  /** The doc comment as plain text, without comment marks; empty when there is none. */
  doc: string;
  location: Location;
  /** Left out on request, by `only`, `skip` or a signature file that does not list it. */
  skipped?: boolean;
  /** Why the entity cannot be wrapped, when reading the source already showed it. */
  problem?: string;
}

export type Access = 'public' | 'private';
export type Intent = 'in' | 'out' | 'inout';

/** `assumed` is `*`, and `deferred` is `:`. */
export type TypeParameterValue = Expression | 'assumed' | 'deferred';

/** `kind` is gfortran's: the bytes of an integer, a real, a logical, a character or half a complex. */
export type Type =
  /** With `handle`, Fortran declares it as that type of MPI's, which holds just this integer. */
  | { base: 'integer'; kind: number; unsigned?: boolean; handle?: { module: string; name: string } }
  | { base: 'real' | 'complex' | 'logical'; kind: number }
  | { base: 'character'; kind: number; length: Expression | 'assumed' | 'deferred' }
  /** `parameters` are those of `definition`, in its order, with kinds folded and defaults filled in. */
  | { base: 'derived'; definition: DerivedType; polymorphic: boolean; parameters?: TypeParameterValue[] }
  /** `type(c_ptr)` and `type(c_funptr)`. `interface` is that of the pointer which `c_f_procpointer` makes of a scalar. */
  | { base: 'address'; name: 'c_ptr' | 'c_funptr'; interface?: Procedure }
  /** `class(*)`. */
  | { base: 'unlimited' }
  /** `type(*)`. */
  | { base: 'assumed' }
  /** `implicit` when `interface` was not declared, but worked out from the calls or given by a signature file. */
  | { base: 'procedure'; interface: Procedure; implicit: boolean }
  /** The `*` of an alternate return. */
  | { base: 'label' }
  /** Not resolved yet; once the passes have run, the variable's `problem` says why not. */
  | { base: 'unknown' };

/** Constant parts of bounds are folded to integer literals. An unset `lower` is 1. */
export type Dimension =
  | { kind: 'explicit'; lower?: Expression; upper: Expression }
  /** `documented` is the least extent that a comment in LAPACK's style asks for. */
  | { kind: 'assumed-size'; lower?: Expression; documented?: Expression }
  /** `:`, which is deferred shape for an allocatable or a pointer. */
  | { kind: 'assumed-shape'; lower?: Expression }
  /** `..`, always alone. */
  | { kind: 'assumed-rank' };

export type Attribute =
  | 'allocatable'
  | 'asynchronous'
  | 'coarray'
  | 'contiguous'
  | 'optional'
  | 'parameter'
  | 'pointer'
  | 'protected'
  | 'save'
  | 'target'
  | 'value'
  | 'volatile';

/** What a signature file or a directive says of a variable, beyond what Fortran can. */
export interface Rules {
  /** `intent(in,out)`: taken, and returned too. `intent` is then `inout`. */
  returned?: boolean;
  /** `intent(inout,out)` or `intent(inplace,out)`: returned, and the caller's own array changes too. */
  inPlace?: boolean;
  /** `intent(hide)` as written; `intent(out)` alone does not set it. */
  hide?: boolean;
  /** `intent(c)`: a scalar goes by value, an array in row-major order. */
  c?: boolean;
  cache?: boolean;
  /** Either adds the option `overwrite_NAME`, which `copy` turns off and `overwrite` on. */
  overwrite?: 'copy' | 'overwrite';
  outName?: string;
  callback?: boolean;
  aux?: boolean;
  aligned?: number;
  /** May be omitted, and is then present all the same. Fortran's own `optional` is an attribute instead. */
  optional?: boolean;
  required?: boolean;
  default?: SignatureExpression;
  /** Empty for `check()`. */
  checks?: SignatureExpression[];
  /** As declared; empty for `depend()`. */
  depends?: string[];
}

/** A `use` statement. Names are in lower case. */
export interface Use {
  module: string;
  location: Location;
  only: boolean;
  intrinsic?: boolean;
  /** Its list; a name that is not renamed is its own `local`. */
  renames: { local: string; remote: string }[];
}

/** A dummy argument, a result, a local, module or common variable, a constant or a component. */
export interface Variable extends Named {
  node: 'Argument' | 'Variable';
  type: Type;
  /** The type as the declaration spells it, such as `real(wp)`; unset under implicit typing. */
  declaredType?: string;
  /** Empty for a scalar. */
  dimensions: Dimension[];
  attributes: Set<Attribute>;
  intent?: Intent;
  /** Only `declared` is enforced by the compiler. */
  intentOrigin?: 'declared' | 'signature' | 'inferred';
  access: Access;
  initializer?: Expression;
  /** The value of a scalar integer constant or an enumerator, where it could be worked out. */
  value?: bigint;
  /** Likewise, the elements of an integer constant array, in Fortran's order. */
  values?: bigint[];
  /** For a variable that a bound mentions: the module from whose name, and its own, its symbol is made. */
  linkedIn?: string;
  rules: Rules;
  /** The first statement of the body that may assign to this argument. */
  assignedAt?: Location;
  /**
   * Whether a procedure, `c_funptr`, pointer or target argument can be reached after the call. `replaced`: only through one
   * pointer that every call sets anew. `possible` also stands for a body that is not among the sources.
   */
  retention?: 'never' | 'replaced' | 'possible';
}

/** What a signature file or a directive says of a procedure. */
export interface ProcedureRules {
  /** Listed in a signature file, so that its declarations are that file's. */
  listed?: boolean;
  /** The routine to call, as written (`dgemm`, `F_FUNC(dgemm,DGEMM)`); empty when there is none. */
  fortranName?: string;
  callStatement?: string;
  callPrototype?: string;
  userCode?: string;
  threadsafe?: boolean;
  /** `intent(c)` on the procedure itself: a plain C function. */
  c?: boolean;
  /** `intent(aux)` variables and `intent(callback)` externals: they are not among Fortran's arguments. */
  extras?: Variable[];
}

/** What the body does, together with all that it calls. */
export interface Effects {
  /** It may read or write a module variable or a common block. */
  sharedState: boolean;
  /** Its own statements include a `stop`. */
  stops: boolean;
  /** It has a local, unsaved array that gfortran would put in static memory for its size. */
  largeLocals: boolean;
}

/** A subroutine or a function, an `entry` of one, or an interface body. */
export interface Procedure extends Named {
  node: 'Procedure';
  arguments: Variable[];
  /** Set for a function. */
  result?: Variable;
  /** `pure` includes what `elemental` implies. */
  prefixes: Set<'pure' | 'elemental' | 'recursive'>;
  /** The binding label of a `bind(c)` procedure. */
  bindName?: string;
  /** For a function that a bound calls: its module, unless it is external. */
  linkedIn?: string;
  access: Access;
  rules: ProcedureRules;
  /** Unset when the body is not among the sources. */
  effects?: Effects;
  /** Only an interface body: no source defines or calls it, so a library may or may not have it. */
  undefined?: true;
  uses?: Use[];
  /** Its internal procedures, which cannot be wrapped. */
  contains?: Procedure[];
  /** Its executable statements, with names as they are written. An `entry` shares those of its procedure. */
  body?: Statement[];
}

/** A generic interface. Operators are named `operator(+)`, `operator(==)`, `operator(.cross.)`, `assignment(=)`. */
export interface Interface extends Named {
  node: 'Interface';
  access: Access;
  /** Private ones too, and those of a generic of the same name that this one extends by `use`. */
  specifics: Procedure[];
}

/** A type-bound procedure. */
export interface Binding extends Named {
  node: 'Binding';
  access: Access;
  deferred: boolean;
  /** The procedure or, for a deferred binding, its interface. Unset for a generic binding. */
  procedure?: Procedure;
  /** The name of the passed-object argument; unset for `nopass` and for a generic binding. */
  pass?: string;
  /** For a generic binding, the names of the bindings that it lists, which may be inherited. */
  specifics?: string[];
}

/** A component. `pass` is as for a binding, on a procedure pointer. */
export interface Component extends Variable {
  pass?: string;
}

export interface DerivedType extends Named {
  node: 'DerivedType';
  access: Access;
  parent?: DerivedType;
  abstract: boolean;
  /** Such types cannot be extended, nor be polymorphic. */
  layout?: 'sequence' | 'bind(c)';
  /** Its own, private ones too; the inherited ones are the parent's. */
  components: Component[];
  bindings: Binding[];
  finalizers: Procedure[];
  /** Of a parameterised type, the inherited ones first. They are not among `components`. */
  parameters?: { name: string; role: 'kind' | 'len'; default?: Expression; givesSize?: true }[];
  /**
   * The declared type, of which this is the one instance for `kinds`. Its components have their kinds, and their bounds
   * and lengths name the `len` parameters.
   */
  template?: DerivedType;
  kinds?: Record<string, number>;
  /** For a type that is known only by name: a module, not among the sources, whose `use` gives it. */
  compiledModule?: string;
  /** Such a type is `extensible` once a `class` of it is seen, and counts as `abstract` until a `type` of it is. */
  extensible?: boolean;
}

/** One way in which a scope lays a common block out. */
export interface CommonLayout {
  members: Variable[];
  /** Variables that share the block's storage by `equivalence`. */
  aliases: Variable[];
  /** Each set ties members and aliases together; its subscripts are folded. */
  equivalences: Expression[][];
}

/** The blank block is named `_blnk_`. */
export interface CommonBlock extends Named {
  node: 'CommonBlock';
  bindName?: string;
  /** Each distinct layout once, in the order of the sources. */
  layouts: CommonLayout[];
}

export type Entity = Procedure | Interface | DerivedType | Variable;

/** A name that `use` of a module gives. A type and its generic constructor are two of these under one name. */
export interface Export {
  /** In lower case, after any rename. */
  name: string;
  entity: Entity;
}

export interface Module extends Named {
  node: 'Module';
  /** Its own procedures and separate module procedures, and externals for which it has an interface body. */
  procedures: Procedure[];
  interfaces: Interface[];
  abstractInterfaces: Procedure[];
  types: DerivedType[];
  /** Variables, named constants and enumerators. */
  variables: Variable[];
  /** Its own public entities and those it passes on from other modules of this tree. No abstract interfaces. */
  exports: Export[];
  uses?: Use[];
  defaultAccess?: Access;
}

/** A main program. It is not wrapped. */
export interface Program extends Named {
  uses: Use[];
  procedures: Procedure[];
  /** If `--program` asks for it: the name that it is run by, and the subroutine that it is compiled as. */
  built?: { name: string; subroutine: Procedure };
}

export interface Root {
  node: 'Root';
  /** The name of a signature file's `python module`. */
  name?: string;
  modules: Module[];
  /** External procedures. */
  procedures: Procedure[];
  commonBlocks: CommonBlock[];
  /** Externals that JavaScript supplies through `Callbacks`: `intent(callback,hide)`, and those of `--callback`. */
  callbacks: Variable[];
  /** The `usercode` blocks of the `python module`, as C. */
  userCode: string[];
  programs?: Program[];
  /** The `sequence` and `bind(c)` types that procedures define for themselves. Equal definitions are one type. */
  types?: DerivedType[];
}

export type Node = Root | Module | Procedure | Interface | DerivedType | Binding | CommonBlock | Variable;
