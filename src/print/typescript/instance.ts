/** Declares instance.js: the package's own API, in which everything gives a promise. */
import type { Class, Member } from '../../model/data/package.js';
import type { Field } from '../../model/data/types.js';
import { subjectOf } from '../../model/exports/layout.js';
import { BANNER, indent } from '../lines.js';
import { BUILT_IN, isThen, propertyDoc } from './classes.js';
import { printOverloads } from './functions.js';
import { Scope } from './identifiers.js';
import { publicFunctions } from './namespaces.js';
import type { Script } from './script.js';
import { block, comment, key, quoted, textOf } from './syntax.js';
import { printAssignable, printFields, printParameters, printSignature, printType, signatureDoc } from './types.js';

/** The types of the runtime that the text below names. */
export const INSTANCE_TYPES = [
  'InstanceOf',
  'InstanceOptions',
  'Output',
  'PoolOf',
  'PoolOptionsOf',
  'ProgramOptions',
  'ProgramResult',
  'RemoteObject',
  'RemoteUnits',
  'TaskOptions',
];

type FunctionMember = Extract<Member, { is: 'function' }>;

function overloadsOf(script: Script, { callable }: Pick<FunctionMember, 'callable'>, head: string): string[] {
  const print = printOverloads(
    callable.overloads,
    (signature) => printSignature(script, signature, true),
    signatureDoc,
    (text) => [`${head}${text};`],
  );
  return print.map(textOf);
}

function settable(members: Member[]): Field[] {
  return members.flatMap((each) =>
    each.is === 'property' && each.property.accepts ? { name: each.name, type: each.property.accepts } : [],
  );
}

function printExported(script: Script, member: Member): string[] {
  const name = key(member.name);
  if (member.is === 'property')
    return [
      ...comment(propertyDoc(member.property)),
      `readonly ${name}: Promise<${printType(script, member.property.type)}>;`,
    ];
  if (member.is === 'namespace')
    return [...comment(member.doc), `readonly ${name}: ${script.identifiers.of(member.namespace, 'type')};`];
  const names = member.is === 'function' && member.hasAsync ? [name, key(`${member.name}Async`)] : [name];
  return names.map((each) => `readonly ${each}: typeof ${script.name(subjectOf(member))};`);
}

const lineOf = (of: Class): Class[] => [...(of.parent ? lineOf(of.parent) : []), of];

function printMethod(script: Script, member: FunctionMember, owner: string): string[] {
  const name = isThen(member) ? 'then_' : member.name;
  const twin = `readonly ${key(`${member.name}Async`)}: ${owner}[${quoted(name)}];`;
  return [...overloadsOf(script, member, key(name)), ...(member.hasAsync ? [twin] : [])];
}

/** `new` gives a promise, which no class can declare: so an interface, and a constant of the same name. */
function printRemoteClass(script: Script, of: Class): string[] {
  const { definition, parent, members, builtIn, signatures, constructors, components, overrides } = of;
  const name = script.name(of);
  const excuse = overrides.length > 0 ? ['// @ts-ignore'] : [];
  const own = members.flatMap((member) => {
    if (member.is !== 'function') return printExported(script, member);
    return member.isStatic ? [] : printMethod(script, member, 'this');
  });
  const given = builtIn.flatMap((each) => {
    const { doc, returns } = BUILT_IN[each] as { doc: string; returns: string };
    return [...comment(doc), `${each}(): Promise<${returns}>;`];
  });
  const statics = new Map(
    lineOf(of).flatMap((each) =>
      each.members.flatMap((one) => (one.is === 'function' && one.isStatic ? [[one.name, one]] : [])),
    ),
  );
  const making = printOverloads(
    definition.abstract && !constructors ? [] : signatures,
    (signature) => printParameters(script, signature, true),
    signatureDoc,
    (text) => [`new ${text}: Promise<${name}>;`],
  );
  const fields = of.fields.length > 0 ? printFields(script, of.fields, true) : 'Record<string, never>';
  return [
    `type ${script.identifiers.of(of, 'type')} = ${fields};`,
    ...comment(definition.doc),
    ...excuse,
    ...block(`interface ${name} extends ${parent ? script.name(parent) : 'runtime.RemoteObject'}`, [
      `readonly ${quoted(`${name} brand`)}: never;`,
      `${printAssignable(script, settable(components))};`,
      ...own,
      ...given,
    ]),
    ...block(
      `const ${name}:`,
      [
        ...making.map(textOf),
        `readonly prototype: ${name};`,
        `[Symbol.hasInstance](value: unknown): value is ${name};`,
        ...[...statics.values()].flatMap((each) => printMethod(script, each, `(typeof ${name})`)),
      ],
      '};',
    ),
  ];
}

function printRemote(script: Script, exportsType: string): string[] {
  const { model, identifiers } = script;
  const shown = publicFunctions(model);
  const namespaces = new Set(model.exports.flatMap((each) => (each.is === 'namespace' ? each.namespace : [])));
  return [
    ...model.callbacks.flatMap((each) => [
      ...comment(each.signature.doc),
      `type ${identifiers.of(each, 'type')} = ${printType(script, { form: 'function', signature: each.signature })};`,
    ]),
    ...model.functions.flatMap((callable) =>
      shown.has(callable) ? overloadsOf(script, { callable }, `function ${script.name(callable)}`) : [],
    ),
    ...model.classes.flatMap((each) => printRemoteClass(script, each)),
    ...[...namespaces].flatMap((each) =>
      block(`interface ${identifiers.of(each, 'type')}`, [
        `${printAssignable(script, settable(each.members))};`,
        ...each.members.flatMap((member) => printExported(script, member)),
      ]),
    ),
    ...block(`interface ${exportsType}`, [
      ...model.exports.flatMap((member) => printExported(script, member)),
      "readonly FortranBackend: Promise<'native' | 'wasm'>;",
      'readonly FortranError: typeof runtime.FortranError;',
      'readonly FortranUnit: runtime.RemoteUnits;',
      'readonly NDArray: typeof runtime.NDArray;',
    ]),
  ];
}

/** `publicTypes` are those of the runtime that signatures are made of. */
export function printInstanceDeclarations(script: Script, publicTypes: string[], programs: string[]): string[] {
  const exportsType = new Scope(script.identifiers.scope).claim('Exports');
  const imported = publicTypes.map((name) => {
    const [from, to] = [name === 'FortranObject' ? 'RemoteObject' : name, script.identifiers.ofRuntime(name)];
    return from === to ? to : `${from} as ${to}`;
  });
  return [
    `// ${BANNER}`,
    "import type * as runtime from './runtime.js';",
    `import type { ${['NDArray', ...imported].join(', ')} } from './runtime.js';`,
    "export { FortranError, NDArray } from './runtime.js';",
    "export type { InstanceOptions, Output, ProgramOptions, ProgramResult, TaskOptions } from './runtime.js';",
    '',
    "/** The package's types, as they are in an instance. */",
    'declare namespace Remote {',
    ...indent(printRemote(script, exportsType)),
    '}',
    'export type { Remote };',
    '',
    `export type Instance = runtime.InstanceOf<Remote.${exportsType}>;`,
    `export type Pool = runtime.PoolOf<Remote.${exportsType}>;`,
    `export type PoolOptions = runtime.PoolOptionsOf<Remote.${exportsType}>;`,
    '',
    "/** Starts a private copy of the package's Fortran, with its own state, that can be stopped. */",
    'export declare function createInstance(options?: runtime.InstanceOptions): Promise<Instance>;',
    '/** Starts instances to lend to tasks, each with fresh state. */',
    'export declare function createPool(options?: PoolOptions): Pool;',
    '/** Runs one of the main programs that `--program` built, in an instance of its own. */',
    `export declare function runProgram(name: ${programs.map(quoted).join(' | ') || 'never'}, options?: runtime.ProgramOptions): Promise<runtime.ProgramResult>;`,
  ];
}
