import type { Expression } from '../../tree/expression.js';
import type { Entity, Export, Interface, Module, Procedure, Variable } from '../../tree/nodes.js';
import type { Scope, TypeDefinition } from '../../tree/scope.js';
import type { Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';
import type { Meaning, Names } from './names.js';

/** The label that `bind(...)` gives a name: empty for `name=''`, and nothing if it cannot be worked out. */
export function bindingLabel(
  given: Expression | undefined,
  name: string,
  scope: Scope,
  resolver: Resolver,
): string | undefined {
  const label = given ? attempt(() => resolver.evaluator.evaluate(given, scope)) : name;
  return typeof label === 'string' ? label.trim() : undefined;
}

function linkType({ type, bindings, passes, finalizers }: TypeDefinition, scope: Scope, names: Names): void {
  const passed = (pass: string, procedure: Procedure): string | undefined => pass || procedure.arguments[0]?.name;
  for (const { binding, target = '', pass } of bindings) {
    binding.procedure = names.procedure(scope, target);
    if (!binding.procedure) binding.problem = `its procedure '${target}' is not among the sources`;
    else if (pass !== undefined) binding.pass = passed(pass, binding.procedure);
  }
  for (const component of type.components) {
    const pass = passes.get(component);
    if (pass !== undefined && component.type.base === 'procedure')
      component.pass = passed(pass, component.type.interface);
  }
  type.finalizers = finalizers.flatMap((name) => names.procedure(scope, name) ?? []);
}

const genericsAmong = (meanings: Meaning[]): Interface[] => meanings.filter((meaning) => meaning.node === 'Interface');

function linkGenerics(scope: Scope, names: Names): void {
  for (const [name, { generic, specifics }] of scope.generics) {
    const visible = [...names.local(scope, name), ...(scope.host ? names.lookup(scope.host, name) : [])];
    const inherited = genericsAmong(visible).flatMap((other) => (other === generic ? [] : other.specifics));
    const own = specifics.flatMap((specific) => names.procedure(scope, specific) ?? []);
    generic.specifics = [...new Set([...own, ...inherited])];
    if (generic.specifics.length === 0) generic.problem = 'none of its procedures is among the sources';
  }
}

/** `external f` and `intrinsic sin` name procedures, and declare no data. */
function isData(variable: Variable, project: Project): boolean {
  const { external, intrinsic, type } = project.declarationOf(variable) ?? {};
  return variable.attributes.has('pointer') || !(external || intrinsic || type?.base === 'procedure');
}

function exportsOf(scope: Scope, module: Module, project: Project, names: Names): Export[] {
  return [...names.offerOf(scope).names].flatMap(([name, meanings]) => {
    const generics = genericsAmong(meanings);
    const entities = meanings.filter((meaning): meaning is Entity => {
      if (meaning.node === 'Foreign' || meaning.node === 'Interface') return false;
      if (meaning.node !== 'Procedure') return meaning.node === 'DerivedType' || isData(meaning, project);
      // A generic hides the specific that shares its name.
      return generics.length === 0 && project.scopeOf(meaning)?.interfaceKind !== 'abstract';
    });
    const specifics = [...new Set(generics.flatMap((generic) => generic.specifics))];
    let generic = generics.find((candidate) => candidate.specifics.length === specifics.length);
    if (!generic && generics[0]) {
      // Generics of one name from several modules are one generic here.
      generic = { ...generics[0], name, declaredName: name, specifics };
      module.interfaces.push(generic);
    }
    return [...entities, ...(generic ? [generic] : [])].map((entity) => ({ name, entity }));
  });
}

function fillModule(scope: Scope, module: Module, project: Project, names: Names): void {
  const isAbstract = (procedure: Procedure): boolean => project.scopeOf(procedure)?.interfaceKind === 'abstract';
  // The interface body of a procedure pointer is no procedure.
  const procedures = [...scope.procedures.values()].filter(({ name }) => !scope.declarations.has(name));
  const declared = [...scope.declarations.keys()].flatMap((name) => names.own(scope, name));
  module.defaultAccess = scope.defaultAccess;
  module.procedures = procedures.filter((procedure) => !isAbstract(procedure));
  module.abstractInterfaces = procedures.filter(isAbstract);
  module.interfaces = [...scope.generics.values()].map(({ generic }) => generic);
  module.types = [...scope.types.values()].map(({ type }) => type);
  module.variables = declared.filter(
    (entity): entity is Variable => entity.node === 'Variable' && isData(entity, project),
  );
  for (const entity of [...procedures, ...module.interfaces, ...module.types, ...module.variables]) {
    entity.access = scope.access.get(entity.name) ?? scope.defaultAccess;
  }
  for (const external of declared) {
    if (external.node === 'Procedure' && (scope.access.get(external.name) ?? scope.defaultAccess) === 'public')
      module.procedures.push(external);
  }
  module.exports = exportsOf(scope, module, project, names);
}

/** Fills the modules, and ties generics, bindings and finalisers to their procedures. */
export function linkEntities(project: Project, names: Names, resolver: Resolver): void {
  // A generic extends those of the modules that it uses, which therefore come first.
  for (const scope of new Set([...names.modules.values(), ...project.scopes])) {
    linkGenerics(scope, names);
    for (const definition of scope.types.values()) linkType(definition, scope, names);
    if (scope.module) fillModule(scope, scope.module, project, names);
    const internal = scope.children.flatMap((child) => (child.interfaceKind ? [] : child.entryPoints));
    if (scope.procedure && internal.length > 0) scope.procedure.contains = internal;
    for (const procedure of scope.entryPoints) {
      if (!scope.binds.has(procedure)) continue;
      procedure.bindName = bindingLabel(scope.binds.get(procedure), procedure.name, scope, resolver);
      if (procedure.bindName === undefined) procedure.problem = 'its binding label cannot be worked out';
    }
  }
}
