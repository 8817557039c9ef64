import type { Entity, Procedure, Use, Variable } from '../../tree/nodes.js';
import type { Scope } from '../../tree/scope.js';
import { isUserModule, type Project } from '../project.js';
import { type CSizes, intrinsicModules, isIntrinsicModule } from './intrinsics.js';
import { linkDefinitions, orderModules } from './modules.js';

/** Something from an intrinsic module, or from one that is not among the sources. */
export interface Foreign {
  node: 'Foreign';
  name: string;
  modules: string[];
  /** No `only` names it: it may be in one of `modules`, or nowhere. */
  guessed?: boolean;
  value?: number;
}

export type Meaning = Entity | Foreign;

interface Offer {
  names: Map<string, Meaning[]>;
  /** Foreign modules whose names are all passed on. */
  open: string[];
}

function addMeanings(table: Map<string, Meaning[]>, name: string, meanings: Meaning[]): void {
  const known = table.get(name);
  if (meanings.length > 0) table.set(name, known ? [...new Set([...known, ...meanings])] : meanings);
}

/** Fortran's rules for what a name means in a scope: `use`, renames, access and host association. */
export class Names {
  /** The modules and submodules of the sources. */
  readonly modules: Map<string, Scope>;
  private readonly listedModules: Map<string, Scope>;
  private readonly offers = new Map<Scope | string, Offer>();
  private readonly found = new Map<Scope, Map<string, Meaning[]>>();
  private readonly listedExternals: Map<string, Procedure>;
  private genericScopes?: Map<Meaning, Scope>;

  private readonly intrinsicModules: ReturnType<typeof intrinsicModules>;

  constructor(
    private readonly project: Project,
    sizes: CSizes,
  ) {
    this.intrinsicModules = intrinsicModules(sizes);
    this.modules = orderModules(project.sources, project);
    this.listedModules = orderModules(project.listed, project);
    this.listedExternals = new Map(
      project.listed.flatMap((unit) => unit.entryPoints.map((entry) => [entry.name, entry])),
    );
    project.stopOnErrors();
    linkDefinitions(this.modules, project);
    // In this order no offer waits for another, however long the chain of modules.
    for (const scope of [...this.modules.values(), ...this.listedModules.values()])
      if (scope.module) this.offerOf(scope);
  }

  /** For a module of a signature file, the module of that name in the sources. */
  twinOf(scope: Scope): Scope | undefined {
    return scope.origin === 'signature' && scope.module ? this.modules.get(scope.name) : undefined;
  }

  /** What the scope itself declares under a name. */
  own(scope: Scope, name: string): Entity[] {
    const declaration = scope.declarations.get(name);
    const isExternal = scope.module && declaration?.external && !declaration.variable.attributes.has('pointer');
    const externals = scope.origin === 'signature' ? this.listedExternals : this.project.externals;
    const procedure = scope.procedures.get(name) ?? (isExternal ? externals.get(name) : undefined);
    // A dummy procedure may be declared by an interface body, and is still the dummy.
    const main = isExternal ? (procedure ?? declaration?.variable) : (declaration?.variable ?? procedure);
    return [main, scope.types.get(name)?.type, scope.generics.get(name)?.generic].filter(
      (entity) => entity !== undefined,
    );
  }

  private ownNames(scope: Scope): Set<string> {
    return new Set(
      [scope.declarations, scope.types, scope.generics, scope.procedures].flatMap((table) => [...table.keys()]),
    );
  }

  private sourceOf({ module, intrinsic }: Use, scope: Scope): Scope | undefined {
    const listed = scope.origin === 'signature' ? this.listedModules.get(module) : undefined;
    return intrinsic ? undefined : (this.modules.get(module) ?? listed);
  }

  private offerFor(use: Use, scope: Scope): Offer {
    const { module } = use;
    const source = this.sourceOf(use, scope);
    if (source) return this.offerOf(source);
    let offer = this.offers.get(module);
    if (!offer) {
      const table = [...(this.intrinsicModules.get(module) ?? [])];
      const names = new Map(
        table.map(([name, value]): [string, Meaning[]] => [
          name,
          [{ node: 'Foreign', name, modules: [module], value }],
        ]),
      );
      offer = { names, open: isIntrinsicModule(module) || isUserModule(module) ? [] : [module] };
      this.offers.set(module, offer);
    }
    return offer;
  }

  private through(use: Use, scope: Scope, name: string): Meaning[] {
    const { names, open } = this.offerFor(use, scope);
    const remote = use.renames.find(({ local }) => local === name)?.remote;
    if (remote === undefined)
      return use.only || use.renames.some((rename) => rename.remote === name) ? [] : (names.get(name) ?? []);
    if (isUserModule(use.module)) return [];
    // A signature may have to mention what its file leaves out of the package.
    const source = scope.origin === 'signature' && !names.has(remote) ? this.sourceOf(use, scope) : undefined;
    const hidden = source ? this.own(source, remote) : [];
    if (hidden.length > 0) return hidden;
    return names.get(remote) ?? [{ node: 'Foreign', name: remote, modules: open.length > 0 ? open : [use.module] }];
  }

  private openModules(scope: Scope): string[] {
    return scope.uses.flatMap((use) => (use.only ? [] : this.offerFor(use, scope).open));
  }

  /** The public names of a module. */
  offerOf(scope: Scope): Offer {
    const known = this.offers.get(scope);
    if (known) return known;
    const all = new Map<string, Meaning[]>();
    for (const name of this.ownNames(scope)) addMeanings(all, name, this.own(scope, name));
    for (const use of scope.uses) {
      const offered = use.only ? [] : this.offerFor(use, scope).names.keys();
      for (const name of [...offered, ...use.renames.map(({ local }) => local)])
        addMeanings(all, name, this.through(use, scope, name));
    }
    const open = [...new Set(this.openModules(scope))];
    for (const name of scope.access.keys()) {
      if (!all.has(name) && open.length > 0) all.set(name, [{ node: 'Foreign', name, modules: open }]);
    }
    const names = new Map([...all].filter(([name]) => (scope.access.get(name) ?? scope.defaultAccess) === 'public'));
    const offer = { names, open: scope.defaultAccess === 'public' ? open : [] };
    this.offers.set(scope, offer);
    return offer;
  }

  /** What a name means in the scope itself, by declaration or by `use`. */
  local(scope: Scope, name: string): Meaning[] {
    const own: Meaning[] = this.own(scope, name);
    const twin = this.twinOf(scope);
    // The types, data and abstract interfaces of a module are the source's, where there is one.
    const isListed = (meaning: Meaning): boolean =>
      meaning.node === 'Procedure' && this.project.scopeOf(meaning)?.interfaceKind !== 'abstract';
    const real = twin && !own.some(isListed) ? this.local(twin, name) : [];
    if (real.length > 0) return real;
    return scope.uses.length === 0
      ? own
      : [...new Set([...own, ...scope.uses.flatMap((use) => this.through(use, scope, name))])];
  }

  private search(start: Scope, name: string): Meaning[] {
    const open: string[] = [];
    for (let scope: Scope | undefined = start; scope; scope = scope.host) {
      const meanings = this.local(scope, name);
      if (meanings.length > 0) return meanings;
      const self = scope.entryPoints.find((procedure) => procedure.name === name);
      if (self && !scope.host) return [self];
      open.push(...this.openModules(scope));
      const closed = scope.interfaceKind && !scope.separate && scope.origin !== 'signature';
      if (closed && scope.imports !== 'all' && !scope.imports.has(name)) break;
      if (scope.extends && !scope.host) open.push(scope.extends.replace(/@.*/, ''));
    }
    const constant = start.origin === 'signature' ? this.undeclaredConstant(start, name) : [];
    if (constant.length > 0 || open.length === 0) return constant;
    return [{ node: 'Foreign', name, modules: [...new Set(open)], guessed: true }];
  }

  /** f2py leaves kinds such as `dp` and `int64` to a map. Here they mean what they do in the source, or in the standard. */
  private undeclaredConstant(scope: Scope, name: string): Meaning[] {
    const source =
      this.project.externals.get(scope.name) ?? (scope.host && this.twinOf(scope.host)?.procedures.get(scope.name));
    const sourceScope = source && this.project.scopeOf(source);
    const isConstant = (meaning: Meaning): boolean =>
      meaning.node === 'Foreign' ? !meaning.guessed : 'type' in meaning && meaning.attributes.has('parameter');
    const found = sourceScope ? this.lookup(sourceScope, name).filter(isConstant) : [];
    if (found.length > 0) return found;
    const [module, table] = [...this.intrinsicModules].find(([, names]) => names.has(name)) ?? [];
    if (module) return [{ node: 'Foreign', name, modules: [module], value: table?.get(name) }];
    const declared = [...this.modules.values()].flatMap((each) => this.own(each, name).filter(isConstant));
    return declared.length === 1 ? declared : [];
  }

  lookup(scope: Scope, name: string): Meaning[] {
    const own = scope.kind === 'procedure' ? scope.declarations.get(name) : undefined;
    if (own) return [own.variable];
    const table = this.found.get(scope) ?? new Map<string, Meaning[]>();
    this.found.set(scope, table);
    const meanings = table.get(name) ?? this.search(scope, name);
    table.set(name, meanings);
    return meanings;
  }

  /** The specifics of generics and of those that they extend, which is known before generics are linked. */
  specificsOf(meanings: Meaning[]): Procedure[] {
    this.genericScopes ??= new Map(
      this.project.scopes.flatMap((scope) => [...scope.generics.values()].map(({ generic }) => [generic, scope])),
    );
    const generics = new Set(meanings);
    const found = new Set<Procedure>();
    for (const generic of generics) {
      const scope = this.genericScopes.get(generic);
      if (!scope) continue;
      const { name } = generic;
      for (const each of scope.generics.get(name)?.specifics ?? []) {
        const procedure = this.procedure(scope, each);
        if (procedure) found.add(procedure);
      }
      for (const other of [...this.local(scope, name), ...(scope.host ? this.lookup(scope.host, name) : [])])
        generics.add(other);
    }
    return [...found];
  }

  variable(scope: Scope, name: string): Variable | undefined {
    const [meaning] = this.lookup(scope, name);
    return meaning?.node === 'Variable' || meaning?.node === 'Argument' ? meaning : undefined;
  }

  procedure(scope: Scope, name: string): Procedure | undefined {
    const meanings = this.lookup(scope, name);
    const procedure = meanings.find((meaning) => meaning.node === 'Procedure');
    // A generic that extends another hides the host's procedure of its name, but may list it.
    if (procedure || !scope.host || meanings[0]?.node !== 'Interface') return procedure;
    return this.procedure(scope.host, name);
  }
}
