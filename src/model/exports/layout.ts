/** Lays the members out: in namespaces, and at the top level. */
import { callbackFor, defineExternal } from '../calls/callback.js';
import type { Context } from '../context.js';
import type { Callable, Class, Member, Namespace, Property } from '../data/package.js';
import type { ApiType, Field } from '../data/types.js';
import { OWN_EXPORTS, scriptName } from '../names.js';
import { refuse } from '../refusal.js';
import { simple, union } from '../values/api-types.js';
import { describeGeneric } from './generics.js';
import { functionMember } from './modules.js';
import { keyOf } from './overloads.js';
import { propertyMember } from './variables.js';

export type NamespaceMember = Extract<Member, { is: 'namespace' }>;

/** Two members with one subject are the same thing. */
export function subjectOf(member: Member): Callable | Class | Property | Namespace {
  return member.is === 'function'
    ? member.callable
    : member.is === 'class'
      ? member.class
      : member.is === 'property'
        ? member.property
        : member.namespace;
}

/** Under `--naming camel` two of Fortran's names can become one. The first keeps it. */
function withoutClashes(context: Context, members: Member[]): Member[] {
  const named = new Map<string, Member>();
  for (const member of members) {
    const earlier = named.get(member.name) ?? member;
    named.set(member.name, earlier);
    if (subjectOf(earlier) === subjectOf(member)) continue;
    const { file, line } = earlier.location;
    context.notWrapped(member.name, `its name clashes with that of the one at ${file}:${line}`, member.location);
  }
  return [...named.values()].map((member) => {
    const { name, location } = member;
    if (member.is !== 'function' || !named.has(`${name}Async`)) return member;
    context.notWrapped(`the asynchronous form of ${name}`, `its name clashes with ${name}Async`, location);
    return { ...member, hasAsync: false };
  });
}

/** The one member that stands for all that modules have under a name, if there can be one. */
function merged(context: Context, claimants: Member[]): Member | undefined {
  const functions = claimants.filter((member) => member.is === 'function');
  const [first] = claimants;
  if (claimants.length === 1 || !first || functions.length < claimants.length)
    return claimants.length === 1 ? first : undefined;
  const specifics = [...new Set(functions.flatMap(({ callable }) => callable.specifics))];
  // A generic that extends all others of its name does what they do.
  const widest = functions.find(({ callable }) => callable.specifics.length === specifics.length);
  if (widest || functions.some(({ callable }) => callable.body.does !== 'choose')) return widest;
  const isAlone = (key: string): boolean => {
    const alike = specifics.filter((each) => keyOf(each) === key);
    return functions.some(({ callable }) => alike.every((each) => callable.specifics.includes(each)));
  };
  if (![...new Set(specifics.map(keyOf))].every(isAlone)) return undefined;
  return functionMember(
    first.name,
    context.add(describeGeneric(context, { ...first, label: first.name }, specifics, false)),
    first,
  );
}

/** The object on which JavaScript sets the externals that the package leaves to it. */
function callbacksNamespace(context: Context): Member[] {
  const members = context.tree.callbacks.flatMap((variable) => {
    const { type: declared, declaredName, location, problem } = variable;
    const callback = context.attempt(variable.name, location, () =>
      callbackFor(
        context,
        declared.base === 'procedure' ? declared.interface : refuse(problem ?? 'its interface is not known'),
        variable.name,
      ),
    );
    if (!callback) return [];
    const name = scriptName(variable, context.options.naming);
    const external = { index: defineExternal(context, declaredName, callback), callback, site: `Callbacks: ${name}` };
    const type = union({ form: 'callback', of: callback }, simple('undefined'));
    const accessor = (verb: 'get' | 'set', parameters: Field[], returns: ApiType): Callable => {
      const signature = { parameters, options: [], returns, doc: '', inputs: [], outputs: [] };
      const body = { does: `${verb}-external`, ...external } as const;
      return context.add({
        name: `${verb}_${name}`,
        body,
        signature,
        overloads: [signature],
        hasAsync: false,
        specifics: [],
        described: [],
        location,
      });
    };
    const [getter, setter] = [accessor('get', [], type), accessor('set', [{ name: 'value', type }], simple('void'))];
    return propertyMember(name, { variable, type, getter, setter, accepts: type });
  });
  const doc = 'The external procedures that JavaScript supplies.';
  return members.slice(0, 1).map(({ location }) => ({
    is: 'namespace',
    name: 'Callbacks',
    doc,
    location,
    namespace: { of: 'callbacks', members },
  }));
}

/** Gives the package's exports. */
export function layOut(context: Context, externals: Member[], groups: NamespaceMember[]): Member[] {
  for (const { namespace } of groups) namespace.members = withoutClashes(context, namespace.members);
  // `await import()` would call an export named then.
  const taken = new Set<string>([...OWN_EXPORTS, 'then']);
  const claim = ({ name, location }: Member): boolean => {
    const reason =
      name === 'then' ? 'an export named then would break import()' : 'the package has another export of that name';
    if (taken.has(name)) context.notWrapped(name, reason, location);
    return !taken.has(name) && Boolean(taken.add(name));
  };
  const [procedures, namespaces] = [externals.filter(claim), groups.filter(claim)];
  const claims = new Map<string, Member[]>();
  for (const member of namespaces.flatMap(({ namespace }) => namespace.members)) {
    if (taken.has(member.name) || (member.is === 'property' && !member.property.variable.attributes.has('parameter')))
      continue;
    const others = claims.get(member.name) ?? [];
    if (!others.some((other) => subjectOf(other) === subjectOf(member))) claims.set(member.name, [...others, member]);
  }
  const lifted = [...claims.values()].flatMap((claimants) => merged(context, claimants) ?? []);
  return withoutClashes(context, [...procedures, ...namespaces, ...lifted, ...callbacksNamespace(context)]);
}
