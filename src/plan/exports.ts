/** Lays the members out: in namespaces, and at the top level. */
import type { Location } from '../diagnostics.js';
import { callbackFor, defineExternal } from './callbacks.js';
import type { Context } from './context.js';
import type { Member } from './members.js';
import type { NamespacePlan, PropertyPlan } from './model.js';
import { OWN_EXPORTS, quoted, scriptName } from './names.js';
import type { ReferenceEntry } from './reference.js';
import { refuse } from './refusal.js';
import { readProperty } from './variables.js';

export interface Group {
  kind: 'module' | 'common';
  name: string;
  doc: string;
  location: Location;
  members: Member[];
}

/** Under `--naming camel` two of Fortran's names can become one. The first keeps it. */
function withoutClashes(context: Context, members: Member[]): Member[] {
  const named = new Map<string, Member>();
  for (const member of members) {
    const earlier = named.get(member.name) ?? member;
    named.set(member.name, earlier);
    if (earlier.subject === member.subject) continue;
    const { file, line } = earlier.location;
    context.notWrapped(member.name, `its name clashes with that of the one at ${file}:${line}`, member.location);
  }
  return [...named.values()];
}

function valuesOf(context: Context, member: Member, taken: ReadonlySet<string>): NamespacePlan['values'] {
  const { name } = member;
  if (member.kind === 'class')
    return [{ name, value: member.type.identifier, type: `typeof ${member.type.identifier}`, doc: '', isClass: true }];
  if (member.kind === 'variable') return [];
  const { sync, async } = member.callable;
  const own = { name, value: sync.name, type: `typeof ${sync.name}`, doc: '' };
  if (!taken.has(`${name}Async`))
    return [own, { name: `${name}Async`, value: async.name, type: `typeof ${async.name}`, doc: '' }];
  context.notWrapped(`the asynchronous form of ${name}`, `its name clashes with ${name}Async`, member.location);
  return [own];
}

function addNamespace(context: Context, { name, doc, members }: Group): string {
  const taken = new Set(members.map((member) => member.name));
  const identifier = context.scriptNames.claim(context.scriptNames.has(name) ? `${name}$namespace` : name);
  const properties = members.flatMap((member): PropertyPlan[] =>
    member.kind === 'variable' && member.property.getter.name !== '' ? [{ ...member.property, name: member.name }] : [],
  );
  const literals = members.flatMap((member) =>
    member.kind === 'variable' && member.property.getter.name === ''
      ? [
          {
            name: member.name,
            value: readProperty(member.property),
            type: member.property.getter.returns,
            doc: member.property.getter.doc,
          },
        ]
      : [],
  );
  context.script.namespaces.push({
    name: identifier,
    doc,
    properties,
    values: [...literals, ...members.flatMap((member) => valuesOf(context, member, taken))],
  });
  return identifier;
}

function exportMember(context: Context, member: Member, taken: ReadonlySet<string>): void {
  const { exports, constants } = context.script;
  if (member.kind !== 'variable') {
    for (const { name, value } of valuesOf(context, member, taken)) exports.push({ name, local: value });
    return;
  }
  const local = context.scriptNames.claim(`${member.name}$constant`);
  constants.push({
    name: local,
    type: member.property.getter.returns,
    doc: member.property.getter.doc,
    initializer: [readProperty(member.property)],
  });
  exports.push({ name: member.name, local });
}

/** The object on which JavaScript sets the externals that the package leaves to it. */
function addCallbacks(context: Context): void {
  const properties = context.tree.callbacks.flatMap((variable): PropertyPlan[] => {
    const { type, declaredName, location, doc } = variable;
    const callback = context.attempt(variable.name, location, () =>
      callbackFor(
        context,
        type.base === 'procedure' ? type.interface : refuse(variable.problem ?? 'its interface is not known'),
        variable.name,
      ),
    );
    if (!callback) return [];
    const name = scriptName(variable, context.options.naming);
    const index = defineExternal(context, declaredName, callback);
    const [returns, site] = [`${callback.type} | undefined`, quoted(`Callbacks: ${name}`)];
    const getter = {
      name: context.scriptNames.claim(`${name}$get`),
      doc,
      parameters: [],
      returns,
      body: [`return $.external<${callback.type}>(${index});`],
    };
    const setter = {
      name: context.scriptNames.claim(`${name}$set`),
      doc: '',
      parameters: [{ name: 'value', type: returns }],
      returns: 'void',
      body: [`$.setExternal(${index}, value, ${callback.signature}, ${site});`],
    };
    context.script.functions.push(getter, setter);
    return [{ name, getter, setter }];
  });
  if (properties.length === 0) return;
  context.script.namespaces.push({
    name: 'Callbacks',
    doc: 'The external procedures that JavaScript supplies.',
    values: [],
    properties,
  });
  context.script.exports.push({ name: 'Callbacks', local: 'Callbacks' });
}

/** Gives the reference of all that is exported. */
export function layOut(context: Context, externals: Member[], allGroups: Group[]): ReferenceEntry[] {
  const groups = allGroups.map((group) => ({ ...group, members: withoutClashes(context, group.members) }));
  // `await import()` would call an export named then.
  const taken = new Set<string>([...OWN_EXPORTS, 'then']);
  const claim = ({ name, location }: { name: string; location: Location }): boolean => {
    const reason =
      name === 'then' ? 'an export named then would break import()' : 'the package has another export of that name';
    if (taken.has(name)) context.notWrapped(name, reason, location);
    return !taken.has(name) && Boolean(taken.add(name));
  };
  const topLevel = externals.filter(claim);
  const namespaces = groups.filter(claim);
  const claims = new Map<string, Member[]>();
  for (const member of namespaces.flatMap(({ members }) => members)) {
    if (member.kind === 'variable' && !member.variable.attributes.has('parameter')) continue;
    const others = claims.get(member.name) ?? [];
    if (!others.some(({ subject }) => subject === member.subject)) claims.set(member.name, [...others, member]);
  }
  for (const [name, claimants] of claims) {
    // A generic that extends all others of its name does what they do.
    const covers = (a: Member, b: Member): boolean =>
      a === b ||
      (a.kind === 'function' &&
        b.kind === 'function' &&
        b.callable.forms.every((form) => a.callable.forms.includes(form)));
    const winner = claimants.find((member) => claimants.every((other) => covers(member, other)));
    if (!winner || taken.has(name)) continue;
    taken.add(name);
    topLevel.push(winner);
  }
  for (const group of namespaces)
    context.script.exports.push({ name: group.name, local: addNamespace(context, group) });
  for (const member of topLevel) exportMember(context, member, taken);
  addCallbacks(context);

  const exported = new Map(topLevel.map(({ name, subject }) => [name, subject]));
  const entryOf = ({ entry, name, subject }: Member): ReferenceEntry => ({
    ...entry,
    topLevel: exported.get(name) === subject,
  });
  return [
    ...externals.filter(({ name, subject }) => exported.get(name) === subject).map(entryOf),
    ...namespaces.map(({ kind, name, doc, location, members }) => ({
      kind,
      name,
      doc,
      location,
      signatures: [],
      parameters: [],
      topLevel: true,
      members: members.map(entryOf),
    })),
  ];
}
