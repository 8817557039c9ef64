import type { Location } from '../diagnostics.js';
import type { Form } from '../source/form.js';
import type { Statement } from '../source/statement.js';
import { named, newVariable } from '../tree/new-nodes.js';
import type {
  Access,
  Binding,
  DerivedType,
  Intent,
  Interface,
  Module,
  Procedure,
  Use,
  Variable,
} from '../tree/nodes.js';
import type { TypeSyntax } from './declaration.js';
import { genericName } from './text.js';

/** What the statements of a scope say of one name. Transforms work out the variable's type and shape from it. */
export interface Declaration {
  variable: Variable;
  scope: Scope;
  type?: TypeSyntax;
  /** The type that the source gives, where a directive gives another; `null` for an implicit one. */
  overriddenType?: TypeSyntax | null;
  shape?: string[];
  initializer?: string;
  external?: boolean;
  intrinsic?: boolean;
  inCommon?: boolean;
  /** An enumerator without a value is one more than `previous`. */
  enumerator?: { previous?: Declaration };
  /** A signature or a directive gave it, so its expressions may be C. */
  steered?: Location;
  dependsAt?: Location;
  /** f2py's `optional`, whose meaning depends on whether the source says so too. */
  saysOptional?: boolean;
  /** What `extent(...)` holds. */
  extent?: string;
  /** The reason in `refused(...)`, by which a written signature marks what it could not describe. */
  refusal?: string;
  /** From a `\param[in]` comment. */
  documentedIntent?: Intent;
}

export interface TypeDefinition {
  type: DerivedType;
  scope: Scope;
  parent?: string;
  parameters: { name: string; role: 'kind' | 'len'; initializer?: string }[];
  components: Declaration[];
  /** With the procedure or interface of each, and its `pass` name: empty for the first argument. */
  bindings: { binding: Binding; target?: string; pass?: string }[];
  /** Likewise, for components that are procedure pointers. */
  passes: Map<Variable, string>;
  finalizers: string[];
}

export interface CommonSyntax {
  declaredName: string;
  location: Location;
  members: Declaration[];
}

/** A program unit, a procedure or an interface body as it is written, before any name is resolved. */
export class Scope {
  module?: Module;
  procedure?: Procedure;
  readonly entries: Procedure[] = [];
  /** For a submodule: `ancestor` or `ancestor@parent`. */
  extends?: string;
  /** Where an interface body stands. It sees its host only through `import`. */
  interfaceKind?: 'abstract' | 'specific';
  /** A separate module procedure: its interface, or its body, which `module procedure` gives without declarations. */
  separate?: 'declared' | 'inherited';
  /** What the parentheses of `bind` hold, for procedures, and for common blocks by `/name/`. */
  readonly binds = new Map<Procedure | string, string>();
  /** Names that `import` brings into an interface body. */
  imports: Set<string> | 'all' = new Set();
  readonly uses: Use[] = [];
  /** By first letter; `null` under `implicit none`. */
  readonly implicit = new Map<string, TypeSyntax | null>();
  readonly declarations = new Map<string, Declaration>();
  readonly types = new Map<string, TypeDefinition>();
  /** Those it contains, their entries, and its interface bodies. */
  readonly procedures = new Map<string, Procedure>();
  readonly generics = new Map<string, { generic: Interface; specifics: string[] }>();
  readonly access = new Map<string, Access>();
  defaultAccess: Access = 'public';
  savesAll = false;
  readonly commons = new Map<string, CommonSyntax>();
  readonly equivalences: string[][] = [];
  readonly namelists = new Map<string, string[]>();
  readonly body: Statement[] = [];
  readonly directives: Statement[] = [];
  /** Calls in directives, which show the arguments of a callback. */
  readonly examples: Statement[] = [];
  /** Names that belong to `block` and `associate` constructs, and the modules that blocks use. */
  readonly constructNames = new Set<string>();
  readonly constructUses: Use[] = [];
  readonly children: Scope[] = [];
  /** Its `end` statement. */
  last: Statement;
  containsAt?: Statement;

  constructor(
    readonly kind: 'module' | 'submodule' | 'program' | 'block data' | 'procedure',
    readonly name: string,
    readonly first: Statement,
    readonly origin: Form | 'signature',
    public host?: Scope,
  ) {
    this.last = first;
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
}
