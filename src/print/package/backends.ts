// What a package's scripts have for the kinds of binary that it holds.
import type { ModelOptions } from '../../model/options.js';
import type { GeneratedFile } from '../files.js';
import { BANNER } from '../lines.js';
import type { Identity } from './runtime.js';

type Backends = ModelOptions['backends'];

/** The entry of a package that has both, for where no addon can run. */
export const BROWSER_ENTRY = 'browser.js';

/** As little is escaped as can be, since webpack takes the text for a path. */
export const asUrl = (path: string): string => path.replace(/[%#?\\\p{Cc}]| $/gu, encodeURIComponent);

/** Bundlers and file tracers find a file by just this form. */
function urlOf(path: string): string {
  return `new URL(${JSON.stringify(`./${asUrl(path)}`)}, import.meta.url)`;
}

/** A CommonJS bundle has no URL, and has to get as far as saying what is wrong. */
function unlessCommonJs(code: string, otherwise: string): string {
  return `typeof import.meta.url === 'string' ? ${code} : ${otherwise}`;
}

/** Of three things that do one job, the one for these backends. */
export function forBackends<T>(backends: Backends, choices: Record<'native' | 'wasm' | 'both', T>): T {
  return choices[backends.length > 1 ? 'both' : (backends[0] ?? 'native')];
}

export function backendIdentity({ name, backends, assets }: ModelOptions): Identity {
  const hasWasm = backends.includes('wasm');
  // A tracer does not see into an array of arrays.
  const added = assets.map((asset) => `  add(${JSON.stringify(asset)}, ${urlOf(`assets/${asset}`)});\n`);
  return {
    createHost: {
      alias: forBackends(backends, { native: 'createNativeHost', wasm: 'createWasmHost', both: 'createEitherHost' }),
    },
    createTransport: {
      alias: forBackends(backends, {
        native: 'createProcessTransport',
        wasm: 'createWorkerTransport',
        both: 'createEitherTransport',
      }),
    },
    binaryUrl: { code: unlessCommonJs(urlOf(`${name}.wasm`), `{ href: ${JSON.stringify(`${name}.wasm`)} }`) },
    listAssets: {
      code: hasWasm && assets.length > 0 ? unlessCommonJs(`(add) => {\n${added.join('')}}`, '() => {}') : '() => {}',
    },
  };
}

/** Imports run first, so the choice needs a module of its own. */
const CHOOSING_WASM = {
  [BROWSER_ENTRY]: ["import './wasm-chosen.js';", '', "export * from './index.js';"],
  'wasm-chosen.js': ["import { wasmSettings } from './wasm-settings.js';", '', 'wasmSettings.isChosen = true;'],
};

/** Vite before 8 cannot bundle a worker that imports a module only with `import()`. */
const WEB_WORKER = { 'instance-web-worker.js': ["import './instance-worker.js';", "import './index.js';"] };

export function browserScripts(backends: Backends): GeneratedFile[] {
  const scripts = forBackends<Record<string, string[]>>(backends, {
    native: {},
    wasm: WEB_WORKER,
    both: { ...WEB_WORKER, ...CHOOSING_WASM },
  });
  return Object.entries(scripts).map(([path, lines]) => ({ path, content: [`// ${BANNER}`, ...lines, ''].join('\n') }));
}
