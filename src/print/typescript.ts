import { Worker } from 'node:worker_threads';
import type { Plan } from '../plan/model.js';
import type { ReferenceEntry } from '../plan/reference.js';
import type { GeneratedFile } from './files.js';
import { DECLARATION_MAP_COMMENT, type Definition } from './package/declaration-map.js';
import { linkRuntime } from './package/runtime.js';
import { runtimeCatalogues } from './package/runtime-catalogue.js';
import type { ScriptJob } from './typescript-structures.js';

function runtimeFiles({ options }: Plan, fingerprint: string, scripts: GeneratedFile[]): GeneratedFile[] {
  const { script, declarations } = runtimeCatalogues();
  const text = scripts.find(({ path }) => path === 'src/index.ts')?.content ?? '';
  const used = Array.from(text.matchAll(/\$\.(\w+)|\$(\w+)[([]/g), ([, member, hot]) => member ?? hot ?? '');
  const hot = Array.from(text.matchAll(/^ {2}(\w+): \$\1,$/gm), ([, name = '']) => name);
  const deferring = scripts.some(({ path }) => path === 'wrappers.js') ? ['deferredWrappers'] : [];
  const { name, prints, reportCopiesOver = Infinity } = options;
  const values = [...used, ...hot, ...deferring, 'FortranBackend', 'FortranError', 'FortranUnit', 'NDArray'];
  const entry = {
    name: 'runtime',
    values: values.filter((each) => Object.hasOwn(script.exports, each)),
    types: [...used, 'Complex', 'CPointer'].filter((each) => Object.hasOwn(declarations.exports, each)),
  };
  return linkRuntime([entry], { name, fingerprint, prints, reportCopiesOver });
}

/** The exported functions, classes and constants, and the members of classes. */
function definitionsIn(declarations: string, { script, reference }: Plan): Definition[] {
  const entries = [...reference, ...reference.flatMap(({ members }) => members)];
  const byName = new Map(entries.filter(({ topLevel }) => topLevel).map((entry) => [entry.name, entry]));
  const exportedAs = new Map(script.exports.map(({ name, local }) => [local, name]));
  const plain = (name = ''): string => name.replace(/Async$/, '');
  let outer: ReferenceEntry | undefined;
  return declarations.split('\n').flatMap((text, line) => {
    const [, before, name = ''] = /^((?:declare (?:abstract )?\w+|type| {3}(?: [gs]et)?) )([\w$]+)/.exec(text) ?? [];
    if (!before) return [];
    const isMember = before.startsWith(' ');
    if (!isMember) outer = byName.get(plain(exportedAs.get(name)));
    const entry = isMember ? outer?.members.find((each) => each.name === plain(name)) : outer;
    return entry ? { line, column: before.length, location: entry.location } : [];
  });
}

export interface TypeScriptEmitter {
  emit(plan: Plan, fingerprint: string): Promise<{ files: GeneratedFile[]; definitions: Definition[] }>;
  close(): void;
}

/** ts-morph takes half a second to load, so it does that, and its work, in a thread beside the compilers. */
export function startTypeScript(): TypeScriptEmitter {
  const worker = new Worker(new URL('../print/typescript-worker.js', import.meta.url), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
  });
  const answer = new Promise<GeneratedFile[]>((resolve, reject) => {
    worker.once('message', resolve);
    worker.once('error', reject);
    worker.once('exit', () => reject(new Error('the TypeScript emitter was closed')));
  });
  answer.catch(() => undefined);
  return {
    async emit(plan, fingerprint) {
      const job: ScriptJob = { script: plan.script, callsJavaScript: plan.options.callsJavaScript };
      worker.postMessage(job);
      const scripts = await answer;
      const declarations = scripts.find(({ path }) => path === 'index.d.ts') as GeneratedFile;
      declarations.content += `${DECLARATION_MAP_COMMENT}\n`;
      const files = [...runtimeFiles(plan, fingerprint, scripts), ...scripts];
      return { files, definitions: definitionsIn(declarations.content, plan) };
    },
    close: () => void worker.terminate(),
  };
}
