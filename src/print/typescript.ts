import { readdirSync, readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { Plan } from '../plan/model.js';
import type { GeneratedFile } from './files.js';
import type { ScriptJob } from './typescript-structures.js';

function copies(from: string, to: string, wanted: (name: string) => boolean): GeneratedFile[] {
  const folder = new URL(from, import.meta.url);
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.includes('.'))
    .filter(wanted)
    .map((name) => ({ path: `${to}/${name}`, content: readFileSync(new URL(name, folder), 'utf8') }));
}

/** The constants stand in its place, since one more module would add to every load. */
const IDENTITY_IMPORT = /^import .* from '\.+\/identity\.js';$/m;

function runtimeFiles({ options }: Plan, fingerprint: string): GeneratedFile[] {
  const wanted = (name: string): boolean => options.callsJavaScript || !name.startsWith('bridge.');
  const identity = [
    `const name = ${JSON.stringify(options.name)};`,
    `const fingerprint = ${JSON.stringify(fingerprint)};`,
    `const prints = ${options.prints};`,
    `const reportCopiesOver = ${options.reportCopiesOver ?? 'Infinity'};`,
  ];
  return [
    ...copies('../../templates/runtime/', 'src/runtime', wanted),
    ...copies('../compiled/src/', 'src', wanted),
    ...copies('../compiled/templates/runtime/', 'runtime', (name) => wanted(name) && name.endsWith('.d.ts')).map(
      ({ path, content }) => ({ path, content: content.replace('../src/frame.js', 'src/frame.js') }),
    ),
    ...copies('../runtime-bundle/', 'runtime', wanted).map(({ path, content }) => ({
      path,
      content: content.replace(IDENTITY_IMPORT, () => identity.join('\n')),
    })),
  ];
}

export interface TypeScriptEmitter {
  emit(plan: Plan, fingerprint: string): Promise<GeneratedFile[]>;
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
      return [...runtimeFiles(plan, fingerprint), ...(await answer)];
    },
    close: () => void worker.terminate(),
  };
}
