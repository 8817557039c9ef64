import { type Expression, integerLiteral, subexpressions } from '../../tree/expression.js';
import type { DerivedType, Type, TypeParameterValue } from '../../tree/nodes.js';
import { type Declaration, Scope, type TypeDefinition } from '../../tree/scope.js';
import type { WrittenType } from '../../tree/written.js';
import type { Project } from '../project.js';
import type { Resolver } from './resolver.js';
import { Unknown } from './unknown.js';

/** A scope in which the kind parameters are constants, and the length parameters are arguments. */
function parameterScope(host: Scope, parameters: TypeDefinition['parameters'], kinds: Record<string, number>): Scope {
  const scope = new Scope('procedure', '', host.location, host.origin, host);
  host.children.pop();
  for (const { name, role, initializer } of parameters) {
    const declaration = scope.declare(name, host.location);
    declaration.type = { base: 'integer', text: 'integer' };
    if (role === 'len') declaration.variable.node = 'Argument';
    else {
      declaration.variable.attributes.add('parameter');
      declaration.initializer = kinds[name] === undefined ? initializer : integerLiteral(kinds[name]);
    }
  }
  return scope;
}

/** Makes one type for each set of kinds that a parameterised type is used with. */
export class Instances {
  private readonly made = new Map<DerivedType, Map<string, DerivedType>>();

  constructor(
    private readonly project: Project,
    private readonly resolver: Resolver,
  ) {}

  private parametersOf(type: DerivedType): TypeDefinition['parameters'] {
    const own = this.project.definitionOf(type)?.parameters ?? [];
    return type.parent ? [...this.parametersOf(type.parent), ...own] : own;
  }

  private scopeOf(definition: TypeDefinition, kinds: Record<string, number>): Scope {
    const scope = parameterScope(definition.scope, this.parametersOf(definition.type), kinds);
    this.project.index(scope);
    return scope;
  }

  /** Gives a declared type its parameters, and lets its components see them. */
  declare(definition: TypeDefinition): void {
    const parameters = this.parametersOf(definition.type);
    if (parameters.length === 0) return;
    const scope = this.scopeOf(definition, {});
    for (const component of definition.components) component.scope = scope;
    const sizes = definition.components
      .flatMap(({ shape = [], type }) => [...shape.flatMap(Object.values<Expression | string>), type?.length])
      .flatMap((size) => (typeof size === 'object' ? [...subexpressions(size)] : []));
    definition.type.parameters = parameters.map(({ name, role, initializer }) => ({
      name,
      role,
      ...(sizes.some((each) => each.kind === 'name' && each.name === name) && { givesSize: true }),
      ...(initializer && { default: this.resolver.folder.initializer(initializer, scope) }),
    }));
  }

  private instance(template: DerivedType, given: Record<string, number>): DerivedType {
    const definition = this.project.definitionOf(template);
    if (!definition || !template.parameters) return template;
    const own = template.parameters.filter(({ role }) => role === 'kind');
    const kinds = Object.fromEntries(own.map(({ name }) => [name, given[name] ?? 0]));
    const known = this.made.get(template) ?? new Map<string, DerivedType>();
    this.made.set(template, known);
    const key = Object.values(kinds).join();
    const earlier = known.get(key);
    if (earlier) return earlier;
    const scope = this.scopeOf(definition, kinds);
    const components = definition.components.map(
      (declaration): Declaration => ({ ...declaration, scope, variable: { ...declaration.variable } }),
    );
    const instance = { ...template, template, kinds, components: components.map(({ variable }) => variable) };
    known.set(key, instance);
    instance.parent &&= this.instance(instance.parent, given);
    for (const component of components) this.resolver.resolve(component);
    return instance;
  }

  typeOf(template: DerivedType, list: WrittenType['parameters'], polymorphic: boolean, scope: Scope): Type {
    const declared = this.parametersOf(template);
    const written = new Map(list?.map(({ keyword, value }, position) => [keyword ?? declared[position]?.name, value]));
    const kinds: Record<string, number> = {};
    const { folder } = this.resolver;
    const parameters = declared.map(({ name, role, initializer }): TypeParameterValue => {
      const value = written.get(name) ?? initializer;
      if (value === undefined) throw new Unknown(`its type '${template.name}' is given no value for '${name}'`);
      if (typeof value === 'string') return value;
      const where = written.has(name)
        ? scope
        : this.scopeOf(this.project.definitionOf(template) as TypeDefinition, kinds);
      if (role === 'len') return folder.specification(value, where);
      kinds[name] = Number(folder.integer(value, where));
      return integerLiteral(kinds[name]);
    });
    return { base: 'derived', definition: this.instance(template, kinds), polymorphic, parameters };
  }

  /** What later passes found out about a declared type holds for its instances too. */
  update(): void {
    for (const [{ access, finalizers, skipped, doc, components }, instances] of this.made) {
      for (const instance of instances.values()) {
        Object.assign(instance, { access, finalizers, doc }, skipped && { skipped });
        for (const [index, component] of instance.components.entries()) {
          const { pass, initializer, skipped: isLeftOut } = components[index] ?? component;
          Object.assign(component, pass && { pass }, initializer && { initializer }, isLeftOut && { skipped: true });
        }
      }
    }
  }
}
