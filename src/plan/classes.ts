/** Derived types as classes. */

import type { DerivedType, Variable } from '../tree/nodes.js';
import { lineageOf } from '../tree/parts.js';
import { dispatcher, printSignature } from './callables.js';
import { Members, planMembers } from './class-members.js';
import { constructorForms, named } from './constructors.js';
import type { Context, WrappedType } from './context.js';
import { planClone, planCreate, planDestroy, takesObjectOf } from './lifecycle.js';
import type { ClassPlan, FunctionPlan, PropertyPlan } from './model.js';
import { indent, key, quoted } from './names.js';
import { overloads } from './overloads.js';
import { isDeferred } from './parameters.js';
import type { ReferenceEntry } from './reference.js';

/** Whether all components are public and of fixed size. */
export function isPlain(definition: DerivedType, depth = 0): boolean {
  const fixed = (component: Variable): boolean =>
    component.access === 'public' &&
    !isDeferred(component) &&
    !component.problem &&
    (component.type.base !== 'derived' || (depth < 32 && isPlain(component.type.definition, depth + 1)));
  return !definition.abstract && lineageOf(definition).every(({ components }) => components.every(fixed));
}

const BUILT_IN: FunctionPlan[] = [
  {
    name: 'dispose',
    doc: 'Finalises and frees the object now, as `using` does too. Otherwise the garbage collector does.',
    parameters: [],
    returns: 'void',
    body: ['$.dispose(this);'],
  },
  {
    name: 'clone',
    doc: "A copy, by Fortran's assignment.",
    parameters: [],
    returns: 'this',
    body: ['return $.clone(this);'],
  },
  {
    name: 'toJSON',
    doc: 'The public components.',
    parameters: [],
    returns: 'Record<string, unknown>',
    body: ['return $.toJSON(this);'],
  },
];

export interface PlannedClass {
  entry: ReferenceEntry;
  names: ReadonlyMap<string, string>;
  properties: PropertyPlan[];
}

export function planClass(context: Context, type: WrappedType): PlannedClass {
  return context.once(type, 'class', () => {
    const { definition, identifier, name } = type;
    const lineage = lineageOf(definition);
    const parent = lineage.slice(1).flatMap((each) => context.types.get(each) ?? [])[0];
    const above = parent && planClass(context, parent);
    const members = new Members(context, type, above?.names ?? new Map());
    // What a private ancestor has is reached through this type.
    planMembers(context, type, parent ? lineage.slice(0, lineage.indexOf(parent.definition)) : lineage, members);
    const builtIn = parent ? [] : BUILT_IN.filter((method) => !members.names.has(method.name));
    const properties = [...(above?.properties ?? []), ...members.properties];

    const forms = constructorForms(context, type);
    const fields = properties.flatMap((each) =>
      each.setter ? `${key(each.name)}?: ${each.setter.parameters[0]?.type} | undefined` : [],
    );
    context.script.aliases.push({
      name: `${identifier}$Components`,
      type: fields.length > 0 ? `{ ${fields.join('; ')} }` : 'Record<string, never>',
      doc: '',
    });
    const byComponents = {
      parameters: [{ name: 'components', type: `${identifier}$Components`, optional: true }],
      returns: '',
      doc: "Starts from Fortran's default values.",
    };
    const constructors = [...overloads(forms, false).map((each) => ({ ...each, returns: '' })), byComponents];
    const plan: ClassPlan = {
      name: identifier,
      doc: definition.doc,
      parent: parent?.identifier ?? '$.FortranObject',
      abstract: definition.abstract && forms.length === 0,
      constructors,
      properties: members.properties,
      methods: [...members.methods, ...builtIn],
    };
    context.script.classes.push(plan);

    const destructor = named(context, context.options.destructors).find(
      ({ arguments: [first, ...rest], result }) =>
        !result && takesObjectOf(first, definition) && rest.every(({ attributes }) => attributes.has('optional')),
    );
    const held = properties.flatMap(({ name, pattern }) => (pattern ? `${key(name)}: { ${pattern.join(', ')} }` : []));
    const settings = [
      `kind: ${type.kind},`,
      `destroyer: ${planDestroy(context, type, destructor)},`,
      `components: [${properties.map((each) => quoted(each.name)).join(', ')}],`,
      ...(held.length > 0 ? [`holds: (): Record<string, $.Pattern> => ({ ${held.join(', ')} }),`] : []),
      ...(definition.abstract ? [] : [`create: ${planCreate(context, type)},`]),
      `clone: ${planClone(context, type)},`,
      ...(forms.length > 0 ? [`constructors: ${dispatcher(context, `new ${name}`, forms)},`] : []),
      ...(type.plain ? ['plain: true,'] : []),
    ];
    context.script.constants.push({
      name: `${identifier}$type`,
      type: '$.DerivedType',
      doc: '',
      initializer: [`$.defineType(${identifier}, ${quoted(name)}, {`, ...indent(settings), '})'],
    });

    const { location, doc } = definition;
    const made: ReferenceEntry[] = plan.abstract
      ? []
      : [
          {
            kind: 'constructor',
            name: `new ${name}`,
            signatures: constructors.map((each) => printSignature(`new ${name}`, each)),
            doc: '',
            parameters: forms.flatMap(({ described }) => described),
            members: [],
            topLevel: false,
            location,
          },
        ];
    const heading = `${plan.abstract ? 'abstract ' : ''}class ${name}${parent ? ` extends ${parent.name}` : ''}`;
    const entry: ReferenceEntry = {
      kind: 'class',
      name,
      signatures: [heading],
      doc,
      parameters: [],
      members: [...made, ...members.entries],
      topLevel: false,
      location,
    };
    return {
      entry,
      properties,
      names: new Map([...members.inherited, ...builtIn.map((method) => [method.name, ''] as const), ...members.names]),
    };
  });
}
