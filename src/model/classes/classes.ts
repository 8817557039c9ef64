/** Derived types as classes. */
import type { DerivedType, Variable } from '../../tree/nodes.js';
import { hasLengths, lineageOf } from '../../tree/parts.js';
import { isDeferred } from '../calls/parameters.js';
import type { Context } from '../context.js';
import type { Class } from '../data/package.js';
import type { ApiType, Signature } from '../data/types.js';
import { genericOf, warnOfLookalikes } from '../exports/generics.js';
import { overloadsOf } from '../exports/overloads.js';
import { union } from '../values/api-types.js';
import { constructorsOf, named } from './constructors.js';
import { describeClone, describeCreate, describeDestroy, takesObjectOf } from './lifecycle.js';
import { Members } from './members.js';

const BUILT_IN = ['dispose', 'clone', 'toJSON'];

/** Whether all components are public and of fixed size. */
function isPlain(definition: DerivedType, depth = 0): boolean {
  const isFixed = (component: Variable): boolean =>
    component.access === 'public' &&
    !isDeferred(component) &&
    !component.problem &&
    (component.type.base !== 'derived' || (depth < 32 && isPlain(component.type.definition, depth + 1)));
  return (
    !definition.abstract &&
    !hasLengths(definition) &&
    lineageOf(definition).every(({ components }) => components.every(isFixed))
  );
}

/** A class with nothing in it yet, for calls to refer to. */
export function declareClass(context: Context, definition: DerivedType, name: string, opaque?: Class['opaque']): void {
  const empty = { members: [], overrides: [], builtIn: [], components: [], fields: [], signatures: [] };
  context.classes.set(definition, {
    definition,
    name,
    kind: context.classes.size,
    plain: !opaque && isPlain(definition),
    opaque,
    ...empty,
  });
}

/** `new` takes a plain object for any object among the components. */
function byComponents(type: ApiType): ApiType {
  if (type.form === 'union') return union(...type.of.filter(({ form }) => form !== 'components').map(byComponents));
  if (type.form === 'list') return { ...type, of: byComponents(type.of) };
  return type.form === 'object' ? union(type, { form: 'components', of: type.of }) : type;
}

function addConstructors(context: Context, of: Class): void {
  const specifics = constructorsOf(context, of);
  if (specifics.length > 0) of.constructors = genericOf(`new ${of.name}`, specifics, 0);
  if (of.constructors) warnOfLookalikes(context, of.constructors, of.definition.location);
  of.fields = of.components.flatMap(({ name, property: { accepts } }) =>
    accepts ? { name, type: byComponents(accepts), optional: true } : [],
  );
  const fromDefaults: Signature = {
    parameters: [{ name: 'components', type: { form: 'components', of }, optional: true }],
    options: [],
    returns: { form: 'object', of },
    doc: "Starts from Fortran's default values.",
    inputs: [],
    outputs: [],
  };
  of.signatures = [...(of.constructors ? overloadsOf(of.constructors) : []), fromDefaults];
}

/** Fills a class in, after its parent. Gives the name in Fortran of each of its members, the inherited ones too. */
export function describeClass(context: Context, of: Class): ReadonlyMap<string, string> {
  return context.once(of, describeClass, () => {
    const { definition } = of;
    const lineage = lineageOf(definition);
    of.parent = lineage.slice(1).flatMap((each) => context.classes.get(each) ?? [])[0];
    const members = new Members(context, of, of.parent ? describeClass(context, of.parent) : new Map());
    // What a private ancestor has is reached through this type.
    members.addAll(of.parent ? lineage.slice(0, lineage.indexOf(of.parent.definition)) : lineage);
    of.builtIn = of.parent ? [] : BUILT_IN.filter((name) => !members.names.has(name));
    of.components = [...(of.parent?.components ?? []), ...of.members.filter((member) => member.is === 'property')];
    if (!of.opaque) addConstructors(context, of);
    const destructor = named(context, context.options.destructors).find(
      ({ arguments: [first, ...rest], result }) =>
        !result && takesObjectOf(first, definition) && rest.every(({ attributes }) => attributes.has('optional')),
    );
    of.destroy = describeDestroy(context, of, destructor);
    of.create = definition.abstract || hasLengths(definition) ? undefined : describeCreate(context, of);
    of.clone = hasLengths(definition) ? undefined : describeClone(context, of);
    context.model.classes.push(of);
    return new Map([...members.inherited, ...of.builtIn.map((name) => [name, ''] as const), ...members.names]);
  });
}
