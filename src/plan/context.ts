import type { Diagnostic, Location } from '../diagnostics.js';
import type { Binding, DerivedType, Entity, Interface, Procedure, Root, Variable } from '../tree/nodes.js';
import type { FortranImport, FortranPiece, NativePlan, ScriptPlan } from './model.js';
import { Names } from './names.js';
import type { PlanOptions } from './options.js';
import { Refusal, refuse } from './refusal.js';

/** How a `use` statement reaches an entity. */
export interface Path {
  module: string;
  name: string;
}

export interface WrappedType {
  definition: DerivedType;
  /** The number by which Fortran reports it. */
  kind: number;
  /** Its name in the package, and the identifier of its class. */
  name: string;
  identifier: string;
  /** Whether a plain object will do as an input. */
  plain: boolean;
}

/** The routines of `FBIND_OWN_ROUTINES` come first. */
export const FIRST_ROUTINE = 2;

/** What every part of the planning shares. */
export class Context {
  readonly script: ScriptPlan = {
    aliases: [],
    wrappers: [],
    functions: [],
    classes: [],
    constants: [],
    statements: [],
    namespaces: [],
    exports: [],
  };
  readonly native: NativePlan;
  readonly diagnostics: Diagnostic[] = [];
  readonly scriptNames = new Names('typescript');
  readonly fortranNames = new Names('fortran');
  readonly paths = new Map<Entity, Path>();
  readonly types = new Map<DerivedType, WrappedType>();
  /** Gives the function that reads a public variable or calls a public function, for a bound that depends on one. */
  helperFor: (entity: Variable | Procedure) => string | undefined = () => undefined;
  /** Gives the function that calls a procedure of an interface, which it takes first, and the type of what is left. */
  callerOf: (definition: Procedure) => { name: string; type: string } = () => refuse('it is a procedure');
  /** The entity that is being planned. */
  subject: string | undefined;
  private readonly aliases = new Map<string, FortranImport>();
  private readonly made = new Map<unknown, Map<string, unknown>>();
  private readonly said = new Set<string>();

  constructor(
    readonly tree: Root,
    readonly options: PlanOptions,
  ) {
    this.native = {
      routines: [],
      shims: [],
      objectHelpers: [],
      commonModules: [],
      trampolines: [],
      externalCallbacks: 0,
      hasObjects: false,
      userCode: tree.userCode,
      hasSignatureCode: tree.userCode.length > 0,
    };
  }

  /** Makes something the first time that it is asked for. */
  once<T>(subject: unknown, purpose: string, make: () => T): T {
    const bySubject = this.made.get(subject) ?? new Map<string, unknown>();
    this.made.set(subject, bySubject);
    if (!bySubject.has(purpose)) bySubject.set(purpose, make());
    return bySubject.get(purpose) as T;
  }

  /** The local name under which a piece of generated Fortran uses an entity. Users' names never appear bare there. */
  use(piece: Pick<FortranPiece, 'imports'>, { module, name }: Path): string {
    const id = `${module} ${name}`.toLowerCase();
    const entry = this.aliases.get(id) ?? { module, name, alias: this.fortranNames.claim(`f_${name}`) };
    this.aliases.set(id, entry);
    piece.imports.push(entry);
    return entry.alias;
  }

  /** A name for a generated Fortran procedure, which C knows it by too. */
  symbol(name: string): string {
    return this.fortranNames.claim(`${this.options.prefix}to_${name}`);
  }

  /** The identifier of an entity's function or class: its own name, unless another entity has that. */
  identifierOf(entity: Entity | Binding, name: string): string {
    const module = this.paths.get(entity as Entity)?.module.toLowerCase();
    const isFree = !this.scriptNames.has(name) && !this.scriptNames.has(`${name}Async`);
    const identifier = this.scriptNames.claim(isFree ? name : `${module ?? 'fortran'}$${name}`);
    this.scriptNames.claim(`${identifier}Async`);
    return identifier;
  }

  /** The generics that share a type's name, and so construct it. */
  constructorsOf(definition: DerivedType): { generic: Interface; path: Path }[] {
    const found = new Map<Interface, Path>();
    for (const { declaredName, exports } of this.tree.modules) {
      const name = exports.find(({ entity }) => entity === definition)?.name;
      for (const { entity } of exports.filter((each) => each.name === name)) {
        if (entity.node === 'Interface' && !entity.skipped && !found.has(entity))
          found.set(entity, { module: declaredName, name: name as string });
      }
    }
    return [...found].map(([generic, path]) => ({ generic, path }));
  }

  typeOf(definition: DerivedType): WrappedType {
    const found = this.types.get(definition);
    if (found) return found;
    if (definition.parameters || definition.compiledModule)
      refuse(
        `the type ${definition.name} is not wrapped: it is ${definition.parameters ? 'parameterised' : 'known only from a compiled module'}`,
      );
    const reason = definition.problem ?? (definition.skipped ? 'was left out' : 'is private');
    return refuse(`the type ${definition.name} is not wrapped: ${definition.problem ? reason : `it ${reason}`}`);
  }

  report(diagnostic: Diagnostic): void {
    const id = JSON.stringify([diagnostic.message, diagnostic.location]);
    if (!this.said.has(id)) this.diagnostics.push(diagnostic);
    this.said.add(id);
  }

  notWrapped(name: string, reason: string, location: Location): void {
    this.report({ severity: 'warning', code: 'not-wrapped', message: `${name} is not wrapped: ${reason}`, location });
  }

  /** Runs `plan`, and turns its refusal into a warning. */
  attempt<T>(name: string, location: Location, plan: () => T): T | undefined {
    const outer = this.subject;
    this.subject = `${name} ${location.file}:${location.line}`;
    try {
      const rejection = this.options.rejected?.get(this.subject);
      return rejection === undefined
        ? plan()
        : refuse(`the compiler rejects the code that would call it: ${rejection}`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.notWrapped(name, error.message, error.location ?? location);
      return undefined;
    } finally {
      this.subject = outer;
    }
  }
}
