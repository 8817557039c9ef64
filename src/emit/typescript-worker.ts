/** Writes a package's TypeScript with ts-morph, and compiles it. */
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';
import type * as morph from 'ts-morph';
import type { GeneratedFile } from './files.js';
import { withoutBodies, withoutTypes } from './typescript-erase.js';
import { type ScriptJob, statementsOf } from './typescript-structures.js';

// `import` would have Node scan all of TypeScript for its exports first.
const tsMorph = createRequire(import.meta.url)('ts-morph') as typeof morph;
const { IndentationText, ModuleKind, Project, QuoteKind, ScriptTarget, ts } = tsMorph;

/** Statements are written this many at a time, so that the syntax tree of a large package is never whole. */
const PART = 100;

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
  const statements = statementsOf(tsMorph, job);
  const parts = Array.from({ length: Math.ceil(statements.length / PART) }, (_, i) => {
    const source = project.createSourceFile('/part.ts', { statements: statements.slice(i * PART, (i + 1) * PART) });
    const file = source.compilerNode;
    project.removeSourceFile(source);
    return { text: file.text, script: withoutTypes(ts, file), outline: withoutBodies(ts, file) };
  });
  const joined = (key: keyof (typeof parts)[number]): string => parts.map((part) => part[key]).join('\n');
  project.createSourceFile('/index.ts', joined('outline'));
  const [declarations] = project.emitToMemory({ emitOnlyDtsFiles: true }).getFiles();
  if (!declarations) throw new Error('the generated TypeScript did not compile');
  return [
    { path: 'src/index.ts', content: joined('text') },
    { path: 'index.js', content: joined('script') },
    { path: 'index.d.ts', content: declarations.text },
  ];
}

parentPort?.once('message', (job: ScriptJob) => parentPort?.postMessage(emit(job)));
