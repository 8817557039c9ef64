/** Prints a package's script three ways, and links the runtime that it uses. */
import type { Callable, Model } from '../../model/data/package.js';
import type { GeneratedFile } from '../files.js';
import { BANNER, indent, spaced } from '../lines.js';
import { backendIdentity, browserEntry } from '../package/backends.js';
import { DECLARATION_MAP_COMMENT, type Definition } from '../package/declaration-map.js';
import { linkRuntime } from '../package/runtime.js';
import { runtimeEntries } from '../package/runtime-entries.js';
import { printCallback } from './calls.js';
import { printClass, printComponents, printDefinition } from './classes.js';
import { deferWrappers, isWorthDeferring, type Part } from './deferred.js';
import { printFunction } from './functions.js';
import { type Identifiers, PUBLIC_TYPES } from './identifiers.js';
import { INSTANCE_TYPES, printInstanceDeclarations } from './instance.js';
import { exportList, exportsOf, printValues, publicFunctions } from './namespaces.js';
import { Script } from './script.js';
import { comment, declaring, type Line, textOf } from './syntax.js';
import { printGeneric, printMapping } from './tables.js';
import { printType } from './types.js';

const PUBLIC_VALUES = ['FortranBackend', 'FortranError', 'FortranUnit', 'NDArray'];
/** Wrappers are deferred in parts of this many procedures. */
const PART = 50;

function printFunctions(script: Script, functions: Callable[]): Line[] {
  const shown = publicFunctions(script.model);
  const keyword = script.hasCode ? 'function ' : 'declare function ';
  const blocks = functions.flatMap((callable) => {
    const name = script.identifiers.of(callable);
    return printFunction(script, callable, { keyword, name, asyncName: `${name}Async`, isPublic: shown.has(callable) });
  });
  return script.hasCode ? spaced(blocks) : blocks.flat();
}

/** The package's own types, and the list of all that it exports. */
function printTypes(script: Script): Line[] {
  const { model, identifiers } = script;
  const { classes, exports } = model;
  const callbacks = [...model.callbacks, ...model.unusedInterfaces];
  const namespaces = exports.flatMap((each) => (each.is === 'namespace' ? each.namespace : []));
  const exported = new Set(exportsOf(script).map(({ name }) => name));
  const names = [
    ...publicTypes(model).map((name) => identifiers.ofRuntime(name)),
    ...[...callbacks, ...classes, ...namespaces].map((subject) => identifiers.of(subject, 'type')),
    ...classes.map((each) => identifiers.of(each)).filter((name) => !exported.has(name)),
  ];
  return [
    ...callbacks.flatMap((each) => [
      ...comment(each.signature.doc),
      declaring(
        'type ',
        `${identifiers.of(each, 'type')} = ${printType(script, { form: 'function', signature: each.signature })};`,
        each.location,
      ),
    ]),
    ...classes.flatMap((each) => [
      printComponents(script, each),
      `type ${identifiers.of(each, 'instance')} = ${identifiers.of(each)};`,
    ]),
    ...exportList(
      'export type',
      names.map((name) => ({ name, local: name })),
    ),
  ];
}

function publicTypes({ classes, calls, callbacks, unusedInterfaces }: Model): string[] {
  const hasObjects =
    classes.length > 0 ||
    [...calls, ...callbacks, ...unusedInterfaces].some(({ parameters }) =>
      parameters.some(({ variable }) => variable.type.base === 'unlimited'),
    );
  return PUBLIC_TYPES.filter((name) => hasObjects || name !== 'FortranObject');
}

/** What the runtime has to be told of the package, in an order in which each has what it needs. */
function printTables(script: Script): Line[] {
  const { functions, classes, callbacks, ownProcedures, programs, options } = script.model;
  const methods = classes.flatMap(({ members }) =>
    members.flatMap((each) => (each.is === 'function' ? each.callable : [])),
  );
  const generics = [
    ...[...functions, ...methods].flatMap(({ body }) => (body.does === 'choose' ? body.generic : [])),
    ...classes.flatMap((each) => each.constructors ?? []),
  ];
  return spaced([
    options.assets.length > 0 ? [`${script.run('openAssets')};`] : [],
    options.callsJavaScript ? [`${script.run('openBridge')};`] : [],
    ...generics.map((each) => printGeneric(script, each)),
    ...classes.map((each) => printDefinition(script, each)),
    ...functions.map((each) => (each.body.does === 'map' ? printMapping(script, each, each.body) : [])),
    ...callbacks.map((each) => printCallback(script, each)),
    programs.map(
      ({ name, callable }) => `${script.run('registerProgram', JSON.stringify(name), script.name(callable))};`,
    ),
    ownProcedures.length > 0
      ? [
          `${script.use('listProcedures')}(() => [`,
          ...indent(ownProcedures.map((each) => `${script.name(each)},`)),
          ']);',
        ]
      : [],
  ]);
}

/** This comes last, when it is known what the rest has used. */
function printHead(script: Script): string[] {
  const from = `from '${script.dialect === 'typescript' ? '..' : '.'}/runtime.js';`;
  const renamed = (name: string, separator: string): string => {
    const identifier = script.identifiers.ofRuntime(name);
    return identifier === name ? name : name + separator + identifier;
  };
  const used = [...script.values].filter((name) => name !== 'FortranObject').sort();
  return [
    `// ${BANNER}`,
    ...(script.hasCode && script.values.size > 0 ? [`import * as runtime ${from}`] : []),
    ...(script.hasTypes
      ? [
          `import type { ${['NDArray', ...publicTypes(script.model)].map((name) => renamed(name, ' as ')).join(', ')} } ${from}`,
        ]
      : []),
    `export { ${PUBLIC_VALUES.join(', ')} } ${from}`,
    ...(script.hasCode && used.length > 0
      ? [
          '',
          "// V8 folds a module's own constants into its code, but not those that it imports.",
          'const {',
          ...indent(used.map((name) => `${renamed(name, ': ')},`)),
          '} = runtime;',
        ]
      : []),
  ];
}

function printScript(script: Script, wrappers: Line[], exports = exportsOf(script)): Line[] {
  const { functions, classes } = script.model;
  const body = [
    script.hasTypes ? printTypes(script) : [],
    wrappers,
    script.hasCode
      ? printFunctions(
          script,
          functions.filter(({ hasAsync }) => !hasAsync),
        )
      : [],
    ...classes.map((each) => printClass(script, each)),
    script.hasCode ? printTables(script) : [],
    printValues(script),
    exportList('export', exports),
  ];
  return spaced([printHead(script), ...body]);
}

const fileOf = (path: string, lines: Line[]): GeneratedFile => ({ path, content: `${lines.map(textOf).join('\n')}\n` });

function printJavaScript(script: Script, wrappers: Callable[]): GeneratedFile[] {
  const twins = (callable: Callable): string[] => ['', 'Async'].map((twin) => script.identifiers.of(callable) + twin);
  const asyncTwins = new Map(wrappers.map(twins).map(([name, twin]) => [name, twin as string]));
  const parts = Array.from({ length: Math.ceil(wrappers.length / PART) }, (_, i): Part => {
    const some = wrappers.slice(i * PART, (i + 1) * PART);
    script.mentioned.clear();
    const [names, code] = [some.flatMap(twins), printFunctions(script, some).map(textOf).join('\n')];
    const needs = [...script.mentioned].flatMap((name) => [name, asyncTwins.get(name) ?? []].flat());
    return { names, code, needs: needs.filter((name) => !names.includes(name)) };
  });
  // A deferred part is compiled from text, which a page may forbid.
  if (script.model.options.backends.includes('wasm') || !isWorthDeferring(parts))
    return [fileOf('index.js', printScript(script, spaced(parts.map(({ code }) => [code]))))];
  const deferred = new Set(parts.flatMap(({ names }) => names));
  const inPlace = new Set(
    exportsOf(script).flatMap(({ name, local }) => (name === local && deferred.has(name) ? name : [])),
  );
  const { wrappers: content, standIns } = deferWrappers(script, parts, inPlace);
  return [
    { path: 'wrappers.js', content },
    fileOf(
      'index.js',
      printScript(
        script,
        standIns,
        exportsOf(script).filter(({ name }) => !inPlace.has(name)),
      ),
    ),
  ];
}

export interface PrintedScript {
  files: GeneratedFile[];
  definitions: Definition[];
  /** The fingerprint covers `files`, and then goes into the runtime. */
  runtimeWith(fingerprint: string): GeneratedFile[];
}

export function printTypeScript(model: Model, identifiers: Identifiers): PrintedScript {
  const [typescript, javascript, declarations] = (['typescript', 'javascript', 'declarations'] as const).map(
    (dialect) => new Script(model, identifiers, dialect),
  ) as [Script, Script, Script];
  const wrappers = model.functions.filter(({ hasAsync }) => hasAsync);
  const declared = [...printScript(declarations, printFunctions(declarations, wrappers)), DECLARATION_MAP_COMMENT];
  const scripts = [
    fileOf('src/index.ts', printScript(typescript, printFunctions(typescript, wrappers))),
    ...printJavaScript(javascript, wrappers),
    fileOf('index.d.ts', declared),
  ];
  const { name, prints, poolResults, reportCopiesOver = Number.POSITIVE_INFINITY } = model.options;
  const programs = model.programs.map((program) => program.name);
  const entries = runtimeEntries(
    [...PUBLIC_VALUES, ...javascript.values, ...(programs.length > 0 ? ['runMain'] : [])],
    [...publicTypes(model), ...typescript.types, ...INSTANCE_TYPES],
    model.options.backends,
  );
  const instance = printInstanceDeclarations(new Script(model, identifiers, 'instance'), publicTypes(model), programs);
  return {
    runtimeWith: (fingerprint) =>
      linkRuntime(entries, {
        name,
        fingerprint,
        prints,
        poolsResults: poolResults,
        reportCopiesOver,
        programs,
        ...backendIdentity(model.options),
      }),
    ...browserEntry(model.options.backends),
    files: [...scripts, fileOf('instance.d.ts', instance)],
    definitions: declared.flatMap((each, line) =>
      typeof each === 'string' ? [] : { line, column: each.column, location: each.location },
    ),
  };
}
