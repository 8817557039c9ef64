/** Writes a package's TypeScript with ts-morph, and compiles it. */
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';
import type * as morph from 'ts-morph';
import type { GeneratedFile } from './files.js';
import { type ScriptJob, statementsOf } from './typescript-structures.js';

// `import` would have Node scan all of TypeScript for its exports first.
const tsMorph = createRequire(import.meta.url)('ts-morph') as typeof morph;
const { IndentationText, ModuleKind, Project, QuoteKind, ScriptTarget } = tsMorph;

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
  const source = project.createSourceFile('/index.ts', { statements: statementsOf(tsMorph, job) });
  const compiled = project.emitToMemory().getFiles();
  if (compiled.length !== 2) throw new Error('the generated TypeScript did not compile');
  return [
    { path: 'src/index.ts', content: source.getFullText() },
    ...compiled.map(({ filePath, text }) => ({ path: filePath.slice(1), content: text })),
  ];
}

parentPort?.once('message', (job: ScriptJob) => parentPort?.postMessage(emit(job)));
