/** Prints a package's script three ways, and links the runtime that it uses. */
import type { Callable, Model } from '../../model/data/package.js';
import type { GeneratedFile } from '../files.js';
import { BANNER, indent, spaced } from '../lines.js';
import { DECLARATION_MAP_COMMENT, type Definition } from '../package/declaration-map.js';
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
import type { Needs, Variant } from './variants.js';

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

function renamed({ identifiers }: Script, name: string, separator: string): string {
  const identifier = identifiers.ofRuntime(name);
  return identifier === name ? name : name + separator + identifier;
}

function printImports(script: Script, usesRuntime: boolean): string[] {
  const from = `from '${script.dialect === 'typescript' ? '..' : '.'}/runtime.js';`;
  const types = ['NDArray', ...publicTypes(script.model)].map((name) => renamed(script, name, ' as '));
  return [
    `// ${BANNER}`,
    ...(usesRuntime ? [`import * as runtime ${from}`] : []),
    ...(script.hasTypes ? [`import type { ${types.join(', ')} } ${from}`] : []),
    `export { ${PUBLIC_VALUES.join(', ')} } ${from}`,
  ];
}

/** This is printed last, when it is known what the rest has used. */
function printConstants(script: Script): string[] {
  const used = [...script.values].filter((name) => name !== 'FortranObject').sort();
  if (!script.hasCode || used.length === 0) return [];
  return [
    "// V8 folds a module's own constants into its code, but not those that it imports.",
    'const {',
    ...indent(used.map((name) => `${renamed(script, name, ': ')},`)),
    '} = runtime;',
  ];
}

function printBody(script: Script, wrappers: Line[]): Line[][] {
  const { functions, classes } = script.model;
  return [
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
  ];
}

function printScript(script: Script, wrappers: Line[], exports = exportsOf(script)): Line[] {
  const body = printBody(script, wrappers);
  const imports = printImports(script, script.hasCode && script.values.size > 0);
  return spaced([imports, printConstants(script), ...body, exportList('export', exports)]);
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

function printDeclarations(script: Script, wrappers: Callable[]): Line[] {
  return [...printScript(script, printFunctions(script, wrappers)), DECLARATION_MAP_COMMENT];
}

function printVariant(
  model: Model,
  identifiers: Identifiers,
  wrappers: Callable[],
  programs: string[],
): Omit<Variant, 'fingerprint' | 'needs'> {
  const script = new Script(model, identifiers, 'javascript');
  const body = printBody(script, printFunctions(script, wrappers));
  const marking = (dialect: 'declarations' | 'instance'): Script => new Script(model, identifiers, dialect, true);
  const text = (lines: Line[]): string => `${lines.map(textOf).join('\n')}\n`;
  const exports = exportsOf(script);
  return {
    head: printImports(script, true),
    code: spaced([printConstants(script), ...body])
      .map(textOf)
      .join('\n')
      .split('\n'),
    exports,
    declarations: {
      'index.d.ts': text(printDeclarations(marking('declarations'), wrappers)),
      'instance.d.ts': text(printInstanceDeclarations(marking('instance'), publicTypes(model), programs)),
    },
  };
}

export interface PrintedScript {
  files: GeneratedFile[];
  definitions: Definition[];
  needs: Needs;
  /** The same, for a package that has other targets' scripts too. */
  variant(fingerprint: string): Variant;
}

export function printTypeScript(model: Model, identifiers: Identifiers): PrintedScript {
  const [typescript, javascript, declarations] = (['typescript', 'javascript', 'declarations'] as const).map(
    (dialect) => new Script(model, identifiers, dialect),
  ) as [Script, Script, Script];
  const wrappers = model.functions.filter(({ hasAsync }) => hasAsync);
  const declared = printDeclarations(declarations, wrappers);
  const scripts = [
    fileOf('src/index.ts', printScript(typescript, printFunctions(typescript, wrappers))),
    ...printJavaScript(javascript, wrappers),
    fileOf('index.d.ts', declared),
  ];
  const programs = model.programs.map((program) => program.name);
  const needs = {
    values: [...PUBLIC_VALUES, ...javascript.values, ...(programs.length > 0 ? ['runMain'] : [])],
    types: [...publicTypes(model), ...typescript.types, ...INSTANCE_TYPES],
    prints: model.options.prints,
    programs,
  };
  const instance = printInstanceDeclarations(new Script(model, identifiers, 'instance'), publicTypes(model), programs);
  return {
    needs,
    variant: (fingerprint) => ({ fingerprint, needs, ...printVariant(model, identifiers, wrappers, programs) }),
    files: [...scripts, fileOf('instance.d.ts', instance)],
    definitions: declared.flatMap((each, line) =>
      typeof each === 'string' ? [] : { line, column: each.column, location: each.location },
    ),
  };
}
