import type { Node } from 'web-tree-sitter';
import { locate, type Statement } from '../source/statement.js';
import { named, newVariable } from '../tree/new-nodes.js';
import type { Access, Binding } from '../tree/nodes.js';
import { type AttributeSyntax, type DeclarationSyntax, takeAttribute } from './declaration.js';
import { declarationDoc, headingDoc, stripMarkup } from './doc.js';
import type { Skeleton } from './grammar.js';
import type { Scope, TypeDefinition } from './scope.js';
import { accessIn, applyDeclaration } from './specification.js';
import { genericName } from './text.js';

/** The name in `pass(name)`, empty for the first argument, and nothing under `nopass`. */
function passIn(attributes: AttributeSyntax[]): string | undefined {
  if (attributes.some(({ name }) => name === 'nopass')) return undefined;
  return attributes.find(({ name }) => name === 'pass')?.inside?.toLowerCase() ?? '';
}

/** Reads the statements of a derived type's definition, one at a time. */
export class TypeReader {
  private readonly definition: TypeDefinition;
  /** Of the components and then, anew after `contains`, of the bindings. */
  private defaultAccess: Access = 'public';

  constructor(
    heading: Node,
    statement: Statement,
    private readonly scope: Scope,
    private readonly skeleton: Skeleton,
  ) {
    const part = (type: string): Node | undefined => heading.namedChildren.find((child) => child.type === type);
    this.definition = {
      type: {
        node: 'DerivedType',
        ...named(skeleton.text(part('type_name')), statement.location, stripMarkup(headingDoc(statement))),
        access: 'public',
        abstract: part('abstract_specifier') !== undefined,
        components: [],
        bindings: [],
        finalizers: [],
      },
      parent: skeleton.text(part('base_type_specifier')?.namedChild(0)).toLowerCase() || undefined,
      scope,
      parameters: (part('derived_type_parameter_list')?.namedChildren ?? []).map((name) => ({
        name: skeleton.text(name).toLowerCase(),
        role: 'len',
      })),
      components: [],
      bindings: [],
      passes: new Map(),
      finalizers: [],
    };
    const { type } = this.definition;
    if (part('language_binding')) type.layout = 'bind(c)';
    const access = skeleton.text(part('access_specifier')).toLowerCase();
    if (access) scope.access.set(type.name, access as Access);
    scope.types.set(type.name, this.definition);
  }

  declare(syntax: DeclarationSyntax, statement: Statement): void {
    for (const entity of syntax.entities) {
      const parameter = this.definition.parameters.find(({ name }) => name === entity.name.toLowerCase());
      if (parameter) {
        if (syntax.attributes.some(({ name }) => name === 'kind')) parameter.role = 'kind';
        parameter.initializer = entity.initializer;
        continue;
      }
      const variable = { ...newVariable(entity.name, statement.location), access: this.defaultAccess };
      const declaration = { variable, scope: this.scope };
      applyDeclaration(syntax, entity, declaration, statement);
      this.definition.components.push(declaration);
      this.definition.type.components.push(variable);
      const pass = syntax.type?.base === 'procedure' ? passIn(syntax.attributes) : undefined;
      if (pass !== undefined) this.definition.passes.set(variable, pass);
    }
  }

  read(node: Node, statement: Statement): void {
    const declarators = node.childrenForFieldName('declarator');
    const text = (part: Node | null | undefined): string => this.skeleton.text(part);
    if (node.type === 'contains_statement') this.defaultAccess = 'public';
    else if (node.type === 'private_statement') this.defaultAccess = 'private';
    else if (node.type === 'sequence_statement') this.definition.type.layout = 'sequence';
    else if (node.type === 'final_statement')
      this.definition.finalizers.push(...declarators.map((name) => text(name).toLowerCase()));
    else {
      const attributes = node.namedChildren
        .filter(({ type }) => type === 'procedure_attribute' || type === 'access_specifier')
        .flatMap((child) => takeAttribute(text(child))?.attribute ?? []);
      const abstract = text(node.namedChildren.find(({ type }) => type === 'procedure_interface'));
      for (const declarator of declarators) {
        const [name = '', ...targets] =
          declarator.namedChildCount > 0 ? declarator.namedChildren.map(text) : [text(declarator)];
        const binding = this.binding(name, attributes, statement);
        const lower = targets.map((target) => target.toLowerCase());
        if (node.type === 'generic_statement') binding.specifics = [...(binding.specifics ?? []), ...lower];
        else {
          const target = abstract.toLowerCase() || (lower[0] ?? binding.name);
          this.definition.bindings.push({ binding, target, pass: passIn(attributes) });
        }
      }
    }
  }

  /** Several `generic` statements may add to one binding. */
  private binding(written: string, attributes: AttributeSyntax[], statement: Statement): Binding {
    const { bindings } = this.definition.type;
    const name = genericName(written);
    const known = bindings.find((binding) => binding.name === name);
    if (known) return known;
    const { location, comment } = locate(statement, written.toLowerCase());
    const binding: Binding = {
      node: 'Binding',
      ...named(name.includes('(') ? name : written, location, declarationDoc(statement, comment)),
      access: accessIn(attributes) ?? this.defaultAccess,
      deferred: attributes.some((attribute) => attribute.name === 'deferred'),
    };
    bindings.push(binding);
    return binding;
  }
}
