/** Writes a package's TypeScript with ts-morph, and compiles it. */
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';
import type * as morph from 'ts-morph';
import type { GeneratedFile } from './files.js';
import { deferredScripts, isWorthDeferring } from './typescript-deferred.js';
import { withoutBodies, withoutTypes } from './typescript-erase.js';
import { exportList, type ScriptJob, type Statement, statementsOf } from './typescript-structures.js';

// `import` would have Node scan all of TypeScript for its exports first.
const tsMorph = createRequire(import.meta.url)('ts-morph') as typeof morph;
const { IndentationText, ModuleKind, Project, QuoteKind, ScriptTarget, ts } = tsMorph;

/** Statements are written this many at a time, so that the syntax tree of a large package is never whole. */
const PART = 100;

type Printed = Record<'text' | 'script' | 'outline', string>;

const joined = (parts: Printed[], key: keyof Printed): string => parts.map((part) => part[key]).join('\n');

function emit(job: ScriptJob): GeneratedFile[] {
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, quoteKind: QuoteKind.Single },
    // The plan's types are explicit, so nothing has to be checked or looked up to print them.
    compilerOptions: {
      target: ScriptTarget.ESNext,
      module: ModuleKind.ESNext,
      declaration: true,
      noCheck: true,
      noLib: true,
      noResolve: true,
      verbatimModuleSyntax: true,
      types: [],
    },
  });
  const print = (statements: Statement[]): Printed[] =>
    Array.from({ length: Math.ceil(statements.length / PART) }, (_, i) => {
      const source = project.createSourceFile('/part.ts', { statements: statements.slice(i * PART, (i + 1) * PART) });
      const file = source.compilerNode;
      project.removeSourceFile(source);
      return { text: file.text, script: withoutTypes(ts, file), outline: withoutBodies(ts, file) };
    });
  const statements = statementsOf(tsMorph, job);
  const [head, wrappers, rest] = [print(statements.head), print(statements.wrappers), print(statements.rest)];
  const exported = exportList(job.script.exports);
  const body = joined([...wrappers, ...rest], 'text');
  const ifUsed = (line: string, name: string): string => (new RegExp(`\\$${name}\\b`).test(body) ? line : '');
  const whole = (key: keyof Printed): string =>
    `${joined([...head, ...wrappers, ...rest], key)}\n${exported}\n`.replace(/^ {2}(\w+): \$\1,\n/gm, ifUsed);
  project.createSourceFile('/index.ts', whole('outline'));
  const [declarations] = project.emitToMemory({ emitOnlyDtsFiles: true }).getFiles();
  if (!declarations) throw new Error('the generated TypeScript did not compile');
  const parts = wrappers.map(({ script }, i) => ({
    script,
    plans: job.script.wrappers.slice(i * PART, (i + 1) * PART),
  }));
  const scripts = isWorthDeferring(parts)
    ? deferredScripts(job.script, joined(head, 'script'), parts, joined(rest, 'script'))
    : [{ path: 'index.js', content: whole('script') }];
  return [
    { path: 'src/index.ts', content: whole('text').replaceAll("from './runtime.js'", "from '../runtime.js'") },
    ...scripts,
    { path: 'index.d.ts', content: declarations.text },
  ];
}

parentPort?.once('message', (job: ScriptJob) => parentPort?.postMessage(emit(job)));
