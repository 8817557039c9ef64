import type { Class, Member, Property } from '../../model/data/package.js';
import { printDeclaration } from '../../tree/print.js';
import { spaced } from '../lines.js';
import { codeOf, printFunction, printOverloads } from './functions.js';
import type { Script } from './script.js';
import { block, comment, declaring, key, type Line, list, nested, quoted, record } from './syntax.js';
import { printPattern } from './tables.js';
import { printFields, printParameters, printType, signatureDoc } from './types.js';

export const BUILT_IN: Record<string, { doc: string; returns: string }> = {
  dispose: {
    doc: 'Finalises and frees the object now, as `using` does too. Otherwise the garbage collector does.',
    returns: 'void',
  },
  clone: { doc: "A copy, by Fortran's assignment.", returns: 'this' },
  toJSON: { doc: 'The public components.', returns: 'Record<string, unknown>' },
};

export function propertyDoc({ variable }: Property): string {
  return [variable.doc, `\`${printDeclaration(variable)}\``].filter(Boolean).join('\n\n');
}

function printAccessors(
  script: Script,
  { name, property, location }: Extract<Member, { is: 'property' }>,
  excuse: string[],
): Line[][] {
  const { getter, setter, type, accepts } = property;
  const shown = printType(script, type);
  const [get, set] = [getter, setter].map(
    (each) =>
      each && script.hasCode && codeOf(script, each, false, (result) => script.cast(result, `unknown as ${shown}`)),
  );
  const accessor = (keyword: string, head: string, code: typeof get): Line[] =>
    code ? [...excuse, ...block(keyword + head, code.lines)] : [...excuse, declaring(keyword, `${head};`, location)];
  const value = `${set ? set.parameters[0] : 'value'}${accepts ? script.typed(`: ${printType(script, accepts)}`) : ''}`;
  return [
    [
      ...(script.hasTypes ? comment(propertyDoc(property)) : []),
      ...accessor('get ', `${key(name)}()${script.typed(`: ${shown}`)}`, get),
    ],
    setter ? accessor('set ', `${key(name)}(${value})`, set) : [],
  ];
}

/** A method named `then` would make its objects look like promises. */
export const isThen = (member: Member): boolean =>
  member.is === 'function' && member.name === 'then' && !member.isStatic;

function printMember(script: Script, of: Class, member: Member): Line[][] {
  const overrides = of.overrides.includes(member.name);
  if (member.is === 'property')
    return printAccessors(script, member, overrides && script.hasTypes ? ['// @ts-ignore'] : []);
  if (member.is !== 'function') return [];
  const { name, callable, isStatic } = member;
  const heading = {
    keyword: '',
    modifier: isStatic ? 'static ' : '',
    name: isThen(member) ? 'then_' : key(name),
    asyncName: key(`${name}Async`),
    isPublic: true,
    overrides,
  };
  const alias =
    isThen(member) && script.hasTypes
      ? [['/** The same as {@link then_}. */', `${script.hasCode ? 'declare ' : ''}readonly then: Function;`]]
      : [];
  return [...printFunction(script, callable, heading), ...alias];
}

function printConstructor(script: Script, { signatures, definition }: Class): Line[] {
  const overloads = printOverloads(
    script.hasTypes ? signatures : [],
    (signature) => printParameters(script, signature, false),
    signatureDoc,
    (text) => [declaring('', `constructor${text};`, definition.location)],
  );
  return script.hasCode
    ? [
        ...overloads,
        ...block(`constructor(...values${script.typed(': unknown[]')})`, [`super(...${script.cast('values', '[]')});`]),
      ]
    : overloads;
}

function printBuiltIn(script: Script, name: string): Line[] {
  const { doc, returns } = BUILT_IN[name] as { doc: string; returns: string };
  const head = `${name}()${script.typed(`: ${returns}`)}`;
  return [
    ...(script.hasTypes ? comment(doc) : []),
    ...(script.hasCode ? block(head, [`return ${script.run(name, 'this')};`]) : [`${head};`]),
  ];
}

export function printClass(script: Script, of: Class): Line[] {
  const { definition, parent, members, builtIn, constructors } = of;
  const name = script.name(of);
  script.values.add('FortranObject');
  const base = parent
    ? script.name(parent)
    : script.hasCode
      ? 'runtime.FortranObject'
      : script.identifiers.ofRuntime('FortranObject');
  const keyword = `${script.hasCode ? '' : 'declare '}${script.typed(definition.abstract && !constructors ? 'abstract ' : '')}class `;
  // A private member makes TypeScript tell classes apart that look alike.
  const brand = script.hasTypes
    ? [`private ${script.hasCode ? 'declare ' : ''}${quoted(`${name} brand`)}: never;`]
    : [];
  const body = [
    brand,
    printConstructor(script, of),
    ...members.flatMap((member) => printMember(script, of, member)),
    ...builtIn.map((each) => printBuiltIn(script, each)),
  ];
  return [
    ...(script.hasTypes ? comment(definition.doc) : []),
    declaring(keyword, `${name} extends ${base} {`, definition.location),
    ...nested(script.hasCode ? spaced(body) : body.flat()),
    '}',
  ];
}

/** The type of what `new` takes by name. */
export function printComponents(script: Script, of: Class): Line {
  const fields = of.fields.length > 0 ? printFields(script, of.fields, true) : 'Record<string, never>';
  return declaring('type ', `${script.identifiers.of(of, 'type')} = ${fields};`, of.definition.location);
}

/** The runtime's `DerivedType`. */
export function printDefinition(script: Script, of: Class): string[] {
  const { kind, destroy, components, create, clone, constructors, plain, members } = of;
  const holds = components.flatMap(({ name, property }) =>
    property.holds ? `${key(name)}: ${printPattern(script, property.holds)}` : [],
  );
  const settings = [
    `kind: ${kind},`,
    `destroyer: ${destroy?.routine ?? 0},`,
    `components: ${list(components.map(({ name }) => quoted(name)))},`,
    ...(holds.length > 0 ? [`holds: () => (${record(holds)}),`] : []),
    ...(create ? [`create: ${script.cast(script.name(create), `() => ${script.name(of)}`)},`] : []),
    ...(clone ? [`clone: ${script.cast(script.name(clone), `(self: unknown) => ${script.name(of)}`)},`] : []),
    ...(constructors ? [`constructors: ${script.name(constructors, 'table')},`] : []),
    ...(plain ? ['plain: true,'] : []),
    ...(of.opaque ? ['opaque: true,'] : []),
  ];
  const head = `const ${script.name(of, 'table')}${script.internalType('DerivedType')} = ${script.use('defineType')}(${script.name(of)}, ${quoted(of.name)},`;
  return [
    ...block(head, settings, '});'),
    ...(members.some(isThen) ? [`${script.run('provideThen', script.name(of))};`] : []),
  ];
}
