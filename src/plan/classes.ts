/** Derived types as classes. */
import { didYouMean } from '../suggest.js';
import type { DerivedType, Procedure, Variable } from '../tree/nodes.js';
import {
  addFunctions,
  type Callable,
  callableEntry,
  dispatcher,
  overloads,
  planCallable,
  printSignature,
} from './callables.js';
import { moduleCallee } from './callees.js';
import type { Context, Path, WrappedType } from './context.js';
import { planClone, planCreate, planDestroy, selfOf, takesObjectOf } from './lifecycle.js';
import { lineageOf, planBinding, planGenericBinding, planMovedMethod } from './methods.js';
import type { ClassPlan, FunctionPlan, PropertyPlan, Signature } from './model.js';
import { indent, key, quoted, scriptName, spelt } from './names.js';
import { isDeferred } from './parameters.js';
import { specificForms } from './procedures.js';
import { planProperty, propertyEntry } from './properties.js';
import type { ReferenceEntry } from './reference.js';
import type { Wrapper } from './wrapper.js';

/** Whether all components are public and of fixed size. */
export function isPlain(definition: DerivedType, depth = 0): boolean {
  const fixed = (component: Variable): boolean =>
    component.access === 'public' &&
    !isDeferred(component) &&
    !component.problem &&
    (component.type.base !== 'derived' || (depth < 32 && isPlain(component.type.definition, depth + 1)));
  return !definition.abstract && lineageOf(definition).every(({ components }) => components.every(fixed));
}

function publicProcedures(context: Context): Procedure[] {
  return context.once(publicProcedures, 'all', () =>
    [...context.paths.keys()].filter((entity): entity is Procedure => entity.node === 'Procedure'),
  );
}

/** As f90wrap has it, `init` names `init` itself, and `point_init` or `init_point` too. */
function named(context: Context, words: string[]): Procedure[] {
  const matches = (name: string): boolean =>
    words.some(
      (word) =>
        name === word.toLowerCase() ||
        name.endsWith(`_${word.toLowerCase()}`) ||
        name.startsWith(`${word.toLowerCase()}_`),
    );
  return words.length === 0 ? [] : publicProcedures(context).filter(({ name }) => matches(name));
}

export function checkNamedRoutines(context: Context): void {
  const { constructors, destructors } = context.options;
  for (const [flag, words] of [
    ['--constructor', constructors],
    ['--destructor', destructors],
  ] as const) {
    for (const word of words) {
      if (
        named(context, [word]).some(
          ({ arguments: [first], result }) => first?.type.base === 'derived' || result?.type.base === 'derived',
        )
      )
        continue;
      const hint = didYouMean(
        word,
        publicProcedures(context).map(({ name }) => name),
      );
      context.report({
        severity: 'error',
        message: `${flag} ${word} names no public procedure of a module that takes or gives an object`,
        hint,
      });
    }
  }
}

function constructorForms(context: Context, type: WrappedType): Wrapper[] {
  const { definition, name } = type;
  const label = `new ${name}`;
  const gives = ({ result }: Procedure): boolean =>
    result?.type.base === 'derived' &&
    result.dimensions.length === 0 &&
    lineageOf(result.type.definition).includes(definition);
  const generics = context
    .constructorsOf(definition)
    .flatMap(({ generic, path }) => specificForms(context, generic.specifics.filter(gives), generic, path, label));
  const chosen = named(context, context.options.constructors).flatMap((procedure) => {
    const [first, ...rest] = procedure.arguments;
    const fills =
      !procedure.result &&
      first?.type.base === 'derived' &&
      first.type.definition === definition &&
      first.dimensions.length === 0;
    if (!fills && !gives(procedure)) return [];
    const making = fills
      ? { ...procedure, arguments: [{ ...first, intent: 'out' as const, rules: { hide: true } }, ...rest] }
      : procedure;
    const callee = moduleCallee(making, context.paths.get(procedure) as Path);
    const callable = context.attempt(label, procedure.location, () =>
      planCallable(context, {
        identifier: context.scriptNames.claim(`${type.identifier}$${procedure.name}`),
        label,
        procedure: making,
        callee,
      }),
    );
    if (callable) addFunctions(context, callable);
    return callable?.forms ?? [];
  });
  return [...generics, ...chosen].filter(({ positional }) => !positional.some(({ parameter }) => parameter.elemental));
}

/** The members of one class, as they are planned. */
class Members {
  readonly properties: PropertyPlan[] = [];
  readonly methods: FunctionPlan[] = [];
  readonly entries: ReferenceEntry[] = [];
  /** Each name, with the name in Fortran that it comes from. */
  readonly names = new Map<string, string>();

  constructor(
    private readonly context: Context,
    private readonly type: WrappedType,
    readonly inherited: ReadonlyMap<string, string>,
  ) {}

  /** Nothing where the name is taken, which is reported. */
  claim(entity: Pick<Variable, 'name' | 'declaredName' | 'location'>): string | undefined {
    const spelling = scriptName(entity, this.context.options.naming);
    const name = spelling === 'constructor' ? 'constructor_' : spelling;
    const other = this.names.get(name) ?? this.inherited.get(name);
    if (other !== undefined && other !== '' && (other !== entity.name || this.names.has(name))) {
      this.context.notWrapped(
        `${this.type.definition.name}%${entity.name}`,
        `its name ${name} clashes with that of ${other}`,
        entity.location,
      );
      return undefined;
    }
    this.names.set(name, entity.name);
    return name;
  }

  /** TypeScript wants an override to fit what it overrides, which Fortran's names do not promise. */
  private documented<T extends Signature & { name: string; overloads?: Signature[] }>(plan: T): T {
    if (!this.inherited.has(plan.name.replace(/Async$/, ''))) return plan;
    const ignored = (doc: string): string => `${doc}\n@ts-ignore`.trim();
    return {
      ...plan,
      doc: ignored(plan.doc),
      overloads: plan.overloads?.map((each) => ({ ...each, doc: ignored(each.doc) })),
    };
  }

  addMethod(name: string, callable: Callable | undefined, entity: Pick<Variable, 'doc' | 'location'>): void {
    if (!callable) return;
    this.methods.push(this.documented(callable.sync), this.documented(callable.async));
    this.entries.push(callableEntry('method', name, callable, entity.doc, entity.location));
  }

  addProperty(property: PropertyPlan | undefined, variable: Variable): void {
    if (!property) return;
    this.properties.push({
      ...property,
      getter: this.documented(property.getter),
      setter: property.setter && this.documented(property.setter),
    });
    this.entries.push(propertyEntry(property, variable));
  }
}

function planMembers(context: Context, type: WrappedType, own: DerivedType[], members: Members): void {
  const { definition } = type;
  const attempt = <T>(entity: Pick<Variable, 'name' | 'location'>, plan: () => T): T | undefined =>
    context.attempt(`${definition.name}%${entity.name}`, entity.location, plan);
  for (const variable of own.toReversed().flatMap(({ components }) => components)) {
    const name = variable.access === 'public' && !variable.skipped ? members.claim(variable) : undefined;
    const owner = { self: selfOf(definition, definition.abstract || variable.type.base === 'procedure') };
    if (name)
      members.addProperty(
        attempt(variable, () => planProperty(context, { variable, name, label: `${type.name}.${name}`, owner })),
        variable,
      );
  }
  const seen = new Set<string>();
  for (const binding of own.flatMap(({ bindings }) => bindings)) {
    if (binding.access !== 'public' || binding.skipped || seen.has(binding.name)) continue;
    seen.add(binding.name);
    // Fortran dispatches, so the method of the parent serves an override too.
    if (!binding.specifics && [...members.inherited.values()].includes(binding.name)) continue;
    const name = members.claim(binding);
    if (name)
      members.addMethod(
        name,
        attempt(binding, () => (binding.specifics ? planGenericBinding : planBinding)(context, type, binding, name)),
        { ...binding, doc: binding.doc || (binding.procedure?.doc ?? '') },
      );
  }
  for (const procedure of context.options.moveMethods ? publicProcedures(context) : []) {
    const [first] = procedure.arguments;
    if (
      procedure.skipped ||
      first?.type.base !== 'derived' ||
      first.type.definition !== definition ||
      first.dimensions.length > 0 ||
      isDeferred(first)
    )
      continue;
    const short = procedure.declaredName.replace(
      new RegExp(`^${definition.declaredName}_(?=[a-z])|_${definition.declaredName}$`, 'i'),
      '',
    );
    const entity = context.options.shortenRoutineNames ? { ...procedure, ...spelt(short) } : procedure;
    const spelling = scriptName(entity, context.options.naming);
    const name = members.names.has(spelling) || members.inherited.get(spelling) ? undefined : members.claim(entity);
    if (name)
      members.addMethod(
        name,
        attempt(procedure, () => planMovedMethod(context, type, procedure, name)),
        procedure,
      );
  }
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
    const settings = [
      `kind: ${type.kind},`,
      `destroyer: ${planDestroy(context, type, destructor)},`,
      `components: [${properties.map((each) => quoted(each.name)).join(', ')}],`,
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
