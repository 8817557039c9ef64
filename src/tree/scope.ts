/** The tree as the parser leaves it: scopes with what is written in them. The passes fill in the nodes from these. */
import type { Diagnostic, Location } from '../diagnostics.js';
import type { Expression } from './expression.js';
import { named, newVariable } from './new-nodes.js';
import type {
  Access,
  Binding,
  DerivedType,
  Dimension,
  Intent,
  Interface,
  Module,
  Procedure,
  Program,
  Use,
  Variable,
} from './nodes.js';
import type { Statement } from './statement.js';
import { type Directive, genericName, type WrittenType } from './written.js';

export type Origin = 'fixed' | 'free' | 'signature';

/** What the statements of a scope say of one name. */
export interface Declaration {
  variable: Variable;
  scope: Scope;
  type?: WrittenType;
  /** The type that the source gives, where a directive gives another; `null` for an implicit one. */
  overriddenType?: WrittenType | null;
  shape?: Dimension[];
  initializer?: Expression;
  /** For an associate name, what it stands for in the host. It takes its shape, and its type unless it has one. */
  selector?: Expression;
  external?: boolean;
  intrinsic?: boolean;
  inCommon?: boolean;
  /** It is `bind(c)`. */
  isBound?: boolean;
  /** An enumerator without a value is one more than `previous`. */
  enumerator?: { previous?: Declaration };
  /** Where a signature or a directive speaks of it, whose expressions may be C. */
  directedAt?: Location;
  dependsAt?: Location;
  /** f2py's `optional`, whose meaning depends on whether the source says so too. */
  saysOptional?: boolean;
  /** What `extent(...)` holds. */
  extent?: Expression;
  /** Why it cannot be wrapped whatever its type: a statement about it is not understood, or says `refused(...)`. */
  refusal?: string;
  /** From a `\param[in]` comment. */
  documentedIntent?: Intent;
  /** The least extent that a comment gives to a last dimension that is `*`. */
  documentedExtent?: Expression;
}

export interface TypeDefinition {
  type: DerivedType;
  scope: Scope;
  parent?: string;
  parameters: { name: string; role: 'kind' | 'len'; initializer?: Expression }[];
  components: Declaration[];
  /** With the procedure or interface of each, and its `pass` name: empty for the first argument. */
  bindings: { binding: Binding; target?: string; pass?: string }[];
  /** Likewise, for components that are procedure pointers. */
  passes: Map<Variable, string>;
  finalizers: string[];
}

export interface WrittenCommon {
  declaredName: string;
  location: Location;
  members: Declaration[];
}

/** A `python module` block, or what a signature file has outside any. */
export interface SignatureModule {
  name?: string;
  units: Scope[];
  userCode: { text: string; location: Location }[];
}

/** A program unit, a procedure, an interface body or a construct that has names of its own. */
export class Scope {
  module?: Module;
  procedure?: Procedure;
  /** For a main program that is to be compiled. */
  built?: Program['built'];
  readonly entries: Procedure[] = [];
  /** For a submodule: `ancestor` or `ancestor@parent`. */
  extends?: string;
  /** Where an interface body stands. It sees its host only through `import`. */
  interfaceKind?: 'abstract' | 'specific';
  /** A separate module procedure: its interface, or its body, which `module procedure` gives without declarations. */
  separate?: 'declared' | 'inherited';
  /** The procedures, and common blocks by name, that are `bind(c)`, each with its `name=` if it has one. */
  readonly binds = new Map<Procedure | string, Expression | undefined>();
  /** Names that `import` brings into an interface body. */
  imports: Set<string> | 'all' = new Set();
  readonly uses: Use[] = [];
  /** By first letter; `null` under `implicit none`. */
  readonly implicit = new Map<string, WrittenType | null>();
  readonly declarations = new Map<string, Declaration>();
  readonly types = new Map<string, TypeDefinition>();
  /** Those it contains, their entries, and its interface bodies. */
  readonly procedures = new Map<string, Procedure>();
  readonly generics = new Map<string, { generic: Interface; specifics: string[] }>();
  readonly access = new Map<string, Access>();
  defaultAccess: Access = 'public';
  savesAll = false;
  readonly commons = new Map<string, WrittenCommon>();
  readonly equivalences: Expression[][] = [];
  readonly namelists = new Map<string, string[]>();
  readonly body: Statement[] = [];
  readonly directives: Directive[] = [];
  /** Calls in directives, which show the arguments of a callback. */
  readonly examples: Statement[] = [];
  /** The scope of each construct directly inside this one, by the construct's statements. */
  readonly constructs = new Map<Statement[], Scope>();
  readonly children: Scope[] = [];
  /** What reading it gave to say. That counts only if the unit is used. */
  readonly warnings: Diagnostic[] = [];

  constructor(
    readonly kind: 'module' | 'submodule' | 'program' | 'block data' | 'procedure' | 'construct',
    readonly name: string,
    readonly location: Location,
    readonly origin: Origin,
    public host?: Scope,
  ) {
    host?.children.push(this);
  }

  /** The declaration of a name here, made at its first mention. */
  declare(declaredName: string, location: Location): Declaration {
    const name = declaredName.toLowerCase();
    const declaration = this.declarations.get(name) ?? { variable: newVariable(declaredName, location), scope: this };
    this.declarations.set(name, declaration);
    return declaration;
  }

  /** The generic of a name or an operator here, made at its first mention. */
  generic(written: string, location: Location): { generic: Interface; specifics: string[] } {
    const name = genericName(written);
    const entry = this.generics.get(name) ?? {
      generic: {
        node: 'Interface',
        ...named(name.includes('(') ? name : written, location),
        access: 'public',
        specifics: [],
      },
      specifics: [],
    };
    this.generics.set(name, entry);
    return entry;
  }

  /** This scope and all inside it. */
  all(): Scope[] {
    return [this, ...this.children.flatMap((child) => child.all())];
  }

  /** Its procedure, and the entries of that. */
  get entryPoints(): Procedure[] {
    return this.procedure ? [this.procedure, ...this.entries] : [];
  }

  /** Itself or, for a construct, the procedure or program in which that stands. */
  get unit(): Scope {
    return this.kind === 'construct' && this.host ? this.host.unit : this;
  }
}
