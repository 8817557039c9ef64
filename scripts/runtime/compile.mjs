// Compiles the runtime's modules, in memory, to JavaScript and to declarations.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix, relative, sep } from 'node:path';

// `import` would have Node scan all of TypeScript for its exports first.
export const ts = createRequire(import.meta.url)('typescript');

/** Stands for an empty line, which the compiler would drop. */
const EMPTY_LINE = '//(empty line)';

/** A comment about the whole module, which has an import or an empty line after it. */
const HEADER = /^(?:\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\n|((?:\/\/.*\n)+))(?=\n|import )/;

function summaryOf(text) {
  const [, block, lines] = HEADER.exec(text) ?? [];
  const words = block?.replace(/^ \* ?/gm, '') ?? lines?.replace(/^\/\/ ?/gm, '') ?? '';
  return words
    .trim()
    .split('\n')
    .filter((line, i) => line || i > 0);
}

/** A module that is only declared holds constants whose values each package gives. */
function withPlaceholders(declarations) {
  return declarations.replace(/^export declare const (\w+):.*$/gm, 'export const $1 = undefined;');
}

/** The modules that `entry` imports, directly or not, in the order in which they would run, and then itself. */
export function compileModules(entry) {
  const { config } = ts.readConfigFile('templates/tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, 'templates');
  const host = ts.createCompilerHost(options);
  const isOwn = (file) => !file.includes('node_modules/');
  host.readFile = (file) => {
    const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
    return isOwn(file) && file.endsWith('.ts') ? text.replace(HEADER, '').replace(/^(?=\n)/gm, EMPTY_LINE) : text;
  };
  const overrides = { noCheck: true, noEmit: false, declaration: true, newLine: ts.NewLineKind.LineFeed };
  const program = ts.createProgram([entry], { ...options, ...overrides }, host);

  const modules = new Map();
  for (const source of program.getSourceFiles().filter(({ fileName }) => isOwn(fileName))) {
    const isGiven = source.isDeclarationFile;
    const texts = isGiven ? { js: withPlaceholders(source.text), ts: source.text } : {};
    const keep = (file, text) => Object.assign(texts, { [file.split('.').at(-1)]: text });
    if (!isGiven) program.emit(source, keep);
    const [script, declarations] = [texts.js, texts.ts].map((text) => text.replaceAll(EMPTY_LINE, ''));
    const name = relative('.', source.fileName)
      .replaceAll(sep, '/')
      .replace(/(\.d)?\.ts$/, '');
    modules.set(name, {
      name,
      summary: summaryOf(readFileSync(source.fileName, 'utf8')),
      isGiven,
      script,
      declarations,
    });
  }

  const ordered = new Set();
  const visited = new Set();
  const visit = (module) => {
    if (visited.has(module)) return;
    visited.add(module);
    for (const { fileName } of ts.preProcessFile(module.script).importedFiles) {
      const imported = modules.get(posix.join(posix.dirname(module.name), fileName.replace(/\.js$/, '')));
      if (!imported) throw new Error(`${module.name} imports ${fileName}, which is no part of the runtime`);
      visit(imported);
    }
    ordered.add(module);
  };
  const main = modules.get(entry.replace(/\.ts$/, ''));
  visit(main);
  return [...[...modules.values()].filter((module) => !ordered.has(module)), ...ordered];
}
