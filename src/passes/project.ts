import { type Diagnostic, FbindError, type Location } from '../diagnostics.js';
import { forgiveMistakes } from '../signature-mistakes.js';
import type { DerivedType, Procedure, Root, Variable } from '../tree/nodes.js';
import type { Declaration, Scope, SignatureModule, TypeDefinition } from '../tree/scope.js';

/** f2py's mark for a `python module` that only describes callbacks. */
export function isUserModule(name: string | undefined): boolean {
  return name?.includes('__user__') ?? false;
}

/** All that was read, and the tree that the passes make of it. */
export class Project {
  readonly tree: Root = { node: 'Root', modules: [], procedures: [], commonBlocks: [], callbacks: [], userCode: [] };
  /** The units of the sources, without main programs. */
  readonly sources: Scope[];
  /** The units of the signature files, without those that describe callbacks. */
  readonly listed: Scope[];
  /** Every scope of either kind, and of the main programs that are built. Hosts come first. */
  readonly scopes: Scope[];
  /** The external procedures that the sources define, entries too. */
  readonly externals = new Map<string, Procedure>();
  /** For an interface body, the procedure that has the statements. */
  readonly definitions = new Map<Procedure, Procedure>();
  /** The units of the `__user__` modules. */
  readonly callbackUnits: Set<Scope>;
  /** What is uncertain about an inferred interface. It is said only if something that is wrapped has that interface. */
  readonly doubts = new Map<Procedure, Diagnostic[]>();
  /** For an argument that was copied for an entry, the one that the body uses. */
  readonly originals = new Map<Variable, Variable>();
  private readonly procedureScopes = new Map<Procedure, Scope>();
  private readonly declarations = new Map<Variable, Declaration>();
  private readonly typeDefinitions = new Map<DerivedType, TypeDefinition>();

  constructor(
    units: Scope[],
    readonly signatures: SignatureModule[],
    readonly diagnostics: Diagnostic[],
    private readonly trustsSignatures: boolean,
  ) {
    const library = units.filter(({ kind }) => kind !== 'program');
    this.sources = library.filter(({ interfaceKind }) => !interfaceKind);
    this.listed = signatures.flatMap((signature) => (isUserModule(signature.name) ? [] : signature.units));
    this.callbackUnits = new Set(signatures.flatMap(({ name, units }) => (isUserModule(name) ? units : [])));
    const programs = units.filter(({ built }) => built);
    this.scopes = [...library, ...programs, ...signatures.flatMap((signature) => signature.units)].flatMap((unit) =>
      unit.all(),
    );
    this.tree.programs = units
      .filter(({ kind }) => kind === 'program')
      .map(({ name, location, uses, procedures, built }) => ({
        name,
        declaredName: name,
        doc: '',
        location,
        uses,
        procedures: [...procedures.values()],
        ...(built && { built }),
      }));
    for (const scope of this.scopes) this.index(scope);
    for (const unit of this.sources) for (const procedure of unit.entryPoints) this.claim(this.externals, procedure);
    for (const scope of this.scopes) diagnostics.push(...scope.warnings);
    this.outline();
  }

  /** Puts into the tree what is written, as it stands. */
  private outline(): void {
    this.tree.procedures = [...this.externals.values()];
    for (const { module, procedures, generics, types, declarations } of this.sources) {
      if (!module) continue;
      module.procedures = [...procedures.values()];
      module.interfaces = [...generics.values()].map(({ generic }) => generic);
      module.types = [...types.values()].map(({ type }) => type);
      module.variables = [...declarations.values()].map(({ variable }) => variable);
      this.tree.modules.push(module);
    }
  }

  /** Every variable and component that is declared. */
  variables(): Iterable<Variable> {
    return this.declarations.keys();
  }

  /** Notes what the scope declares. To be called again when it has gained declarations. */
  index(scope: Scope): void {
    for (const procedure of scope.entryPoints) this.procedureScopes.set(procedure, scope);
    for (const definition of scope.types.values()) this.typeDefinitions.set(definition.type, definition);
    const components = [...scope.types.values()].flatMap((definition) => definition.components);
    for (const declaration of [...scope.declarations.values(), ...components]) {
      this.declarations.set(declaration.variable, declaration);
    }
  }

  /** Enters a global name, unless it is taken. */
  claim<T extends { name: string; location: Location }>(table: Map<string, T>, entity: T): void {
    const earlier = table.get(entity.name)?.location;
    if (!earlier) table.set(entity.name, entity);
    else
      this.error(
        `'${entity.name}' is defined twice`,
        entity.location,
        `it is also at ${earlier.file}:${earlier.line}${earlier.file === entity.location.file ? '' : '; --exclude leaves a file out'}`,
      );
  }

  describesCallback(scope: Scope): boolean {
    return this.callbackUnits.has(scope);
  }

  scopeOf(procedure: Procedure): Scope | undefined {
    return this.procedureScopes.get(procedure);
  }

  definitionOf(type: DerivedType): TypeDefinition | undefined {
    return this.typeDefinitions.get(type);
  }

  declarationOf(variable: Variable): Declaration | undefined {
    return this.declarations.get(variable);
  }

  error(message: string, location?: Location, hint?: string): void {
    this.diagnostics.push({ severity: 'error', message, location, hint });
  }

  warn(message: string, location?: Location, hint?: string): void {
    this.diagnostics.push({ severity: 'warning', message, location, hint });
  }

  /** Later passes take it that the earlier ones succeeded. */
  stopOnErrors(): void {
    if (this.trustsSignatures) forgiveMistakes(this.diagnostics);
    if (this.diagnostics.some(({ severity }) => severity === 'error')) throw new FbindError(this.diagnostics);
  }
}

/** Whether a scope has statements that run, even if there are none of them. */
export function hasBody(scope: Scope): boolean {
  return (
    (scope.kind === 'procedure' || scope.kind === 'program') && !scope.interfaceKind && scope.origin !== 'signature'
  );
}
