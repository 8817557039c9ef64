import type { Location } from '../../diagnostics.js';
import type { Scope } from '../../tree/scope.js';
import type { Project } from '../project.js';

/** `name` for a module, and `ancestor@name` for a submodule. */
export function moduleKey({ name, extends: parent }: Scope): string {
  return parent ? `${parent.split('@')[0]}@${name}` : name;
}

/** The modules that a unit needs, each with the place that says so. */
export function dependenciesOf(unit: Scope): { name: string; location: Location }[] {
  const uses = unit.all().flatMap((scope) => scope.uses);
  const named = uses.filter(({ intrinsic }) => !intrinsic).map(({ module, location }) => ({ name: module, location }));
  return unit.extends ? [{ name: unit.extends, location: unit.location }, ...named] : named;
}

/** The modules and submodules among `units`, each after those that it uses. Reports names given twice, and circles. */
export function orderModules(units: Scope[], project: Project): Map<string, Scope> {
  const claims = new Map<string, { name: string; location: Location; unit: Scope }>();
  for (const unit of units.filter(({ kind }) => kind === 'module' || kind === 'submodule')) {
    project.claim(claims, { name: moduleKey(unit), location: unit.location, unit });
  }
  const ordered = new Map<string, Scope>();
  const open = new Set<string>();
  const step = (name: string, unit: Scope) => ({ name, unit, pending: dependenciesOf(unit).reverse() });
  for (const start of claims.values()) {
    const path = ordered.has(start.name) ? [] : [step(start.name, start.unit)];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      open.add(top.name);
      const next = top.pending.pop();
      const unit = next && claims.get(next.name)?.unit;
      if (!next) {
        ordered.set(top.name, top.unit);
        open.delete(top.name);
        path.pop();
      } else if (open.has(next.name)) {
        const circle = path.slice(path.findIndex(({ name }) => name === next.name)).map(({ name }) => name);
        const hint = 'move what they share into a module of its own';
        project.error(`circular use of modules: ${[...circle, next.name].join(' uses ')}`, next.location, hint);
      } else if (unit && !ordered.has(next.name)) path.push(step(next.name, unit));
    }
  }
  return ordered;
}

/** Gives each submodule its host, and each interface body the procedure that defines it. */
export function linkDefinitions(modules: Map<string, Scope>, project: Project): void {
  for (const scope of modules.values()) if (scope.extends) scope.host = modules.get(scope.extends);
  const bodies = new Map<string, { name: string; location: Location }>();
  for (const scope of project.scopes) {
    const { procedure, host, name } = scope;
    if (scope.interfaceKind === 'specific' && procedure && !scope.separate && scope.origin !== 'signature') {
      const definition = project.externals.get(name);
      if (definition && !host?.declarations.has(name)) project.definitions.set(procedure, definition);
    }
    if (!scope.separate || scope.interfaceKind) continue;
    let owner = host;
    while (owner && !owner.procedures.has(name)) owner = owner.host;
    const declared = owner?.procedures.get(name);
    const body = declared && project.scopeOf(declared);
    if (!declared || !body) continue;
    project.claim(bodies, { name: `${name}' of '${owner?.name}`, location: scope.location });
    project.definitions.set(declared, procedure ?? declared);
    if (procedure) continue;
    // `module procedure` repeats nothing: its arguments are those of the interface.
    scope.procedure = declared;
    declared.body = scope.body;
    for (const [key, declaration] of body.declarations) {
      if (!scope.declarations.has(key)) scope.declarations.set(key, declaration);
    }
    project.index(scope);
  }
}
