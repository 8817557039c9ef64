import type { Location } from '../../diagnostics.js';
import type { Callable, Class, Member, Model } from '../../model/data/package.js';
import type { Signature } from '../../model/data/types.js';
import { subjectOf } from '../../model/exports/layout.js';
import type { Identifiers } from '../typescript/identifiers.js';
import { Script } from '../typescript/script.js';
import { printParameters, printSignature, printType } from '../typescript/types.js';

/** One documented part of a generated package's API. All strings are plain text. */
export interface ReferenceEntry {
  kind: 'module' | 'common' | 'function' | 'class' | 'constructor' | 'method' | 'property' | 'constant';
  /** The name in JavaScript. */
  name: string;
  /** In TypeScript, one for each overload, such as `dot(x: Vector, y: Vector): number`. */
  signatures: string[];
  doc: string;
  /** Arguments and outputs, each with its Fortran declaration. */
  parameters: { name: string; declaration: string; doc: string }[];
  members: ReferenceEntry[];
  /** Whether the package exports it at the top level. */
  topLevel: boolean;
  location: Location;
}

/** A reader needs each form once, as it is declared, and not the overloads that only guide TypeScript. */
function formsOf({ body, signature, overloads }: Callable): Signature[] {
  if (body.does !== 'choose')
    return [signature, ...overloads.slice(overloads.indexOf(signature) + 1)].filter(({ buffers }) => !buffers);
  const { specifics, hidden } = body.generic;
  return specifics.map(({ callable }) => ({
    ...callable.signature,
    parameters: callable.signature.parameters.slice(hidden),
  }));
}

function classEntry(script: Script, of: Class, base: ReferenceEntry): ReferenceEntry {
  const { definition, constructors, parent, signatures, members } = of;
  const isAbstract = definition.abstract && !constructors;
  const specifics = constructors?.specifics ?? [];
  const forms = [...specifics.map(({ callable }) => callable.signature), ...signatures.slice(-1)];
  const name = `new ${of.name}`;
  const made: ReferenceEntry = {
    ...base,
    kind: 'constructor',
    name,
    doc: '',
    signatures: forms.map((each) => name + printParameters(script, each, false)),
    parameters: specifics.flatMap(({ callable }) => callable.described),
  };
  const heading = `${isAbstract ? 'abstract ' : ''}class ${of.name}${parent ? ` extends ${parent.name}` : ''}`;
  return {
    ...base,
    signatures: [heading],
    members: [...(isAbstract ? [] : [made]), ...members.map((each) => entryOf(script, each, 'method'))],
  };
}

function entryOf(script: Script, member: Member, role: 'function' | 'method' = 'function'): ReferenceEntry {
  const { name, doc, location } = member;
  const base: ReferenceEntry = {
    kind: 'class',
    name,
    doc,
    location,
    signatures: [],
    parameters: [],
    members: [],
    topLevel: false,
  };
  if (member.is === 'class') return classEntry(script, member.class, base);
  if (member.is === 'namespace') return { ...base, kind: member.namespace.of === 'module' ? 'module' : 'common' };
  if (member.is === 'function') {
    const signatures = formsOf(member.callable).map(
      (each) => `${member.isStatic ? 'static ' : ''}${name}${printSignature(script, each, false)}`,
    );
    return { ...base, kind: role, signatures: [...new Set(signatures)], parameters: member.callable.described };
  }
  const { variable, setter, type } = member.property;
  const signatures = [`${setter ? '' : 'readonly '}${name}: ${printType(script, type)}`];
  return { ...base, kind: variable.attributes.has('parameter') ? 'constant' : 'property', signatures };
}

/** The external procedures, and then each module and common block with its members. */
export function referenceOf(model: Model, identifiers: Identifiers): ReferenceEntry[] {
  const script = new Script(model, identifiers, 'documents');
  const namespaces = model.exports
    .filter((each) => each.is === 'namespace')
    .filter(({ namespace }) => namespace.of !== 'callbacks');
  const inside = new Set(namespaces.flatMap(({ namespace }) => namespace.members.map(subjectOf)));
  const exported = new Map(model.exports.map((member) => [member.name, subjectOf(member)]));
  const entry = (member: Member): ReferenceEntry => ({
    ...entryOf(script, member),
    topLevel: exported.get(member.name) === subjectOf(member),
  });
  return [
    ...model.exports.filter((member) => member.is === 'function' && !inside.has(member.callable)).map(entry),
    ...namespaces.map((member) => ({ ...entry(member), members: member.namespace.members.map(entry) })),
  ];
}
