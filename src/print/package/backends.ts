// What a package's scripts have for the kinds of binary that it holds.
import type { ModelOptions } from '../../model/options.js';
import type { GeneratedFile } from '../files.js';
import { BANNER } from '../lines.js';
import type { Identity } from './runtime.js';

type Backends = ModelOptions['backends'];

/** The entry of a package that has both, for where no addon can run. */
export const BROWSER_ENTRY = 'browser.js';

const asUrl = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

/** Bundlers and file tracers find a file by just this form. */
function urlOf(path: string): string {
  return `new URL(${JSON.stringify(`./${asUrl(path)}`)}, import.meta.url)`;
}

/** File tracers follow this form too, and bundlers do not: they would put an addon on a web site. */
function tracedUrlOf(path: string): string {
  return `new URL(${JSON.stringify(asUrl(path))}, \`\${import.meta.url}\`)`;
}

/** A CommonJS bundle has no URL, and has to get as far as saying what is wrong. */
function unlessCommonJs(code: string, otherwise: string): string {
  return `typeof import.meta.url === 'string' ? ${code} : ${otherwise}`;
}

/** Of three things that do one job, the one for these backends. */
export function forBackends<T>(backends: Backends, choices: Record<'native' | 'wasm' | 'both', T>): T {
  return choices[backends.length > 1 ? 'both' : (backends[0] ?? 'native')];
}

/** `nativeFiles` are those that only an addon needs, itself among them. */
export function backendIdentity({ name, backends, assets }: ModelOptions, nativeFiles: string[]): Identity {
  const hasWasm = backends.includes('wasm');
  const list = (items: string[]): string => `[${items.map((item) => `\n  ${item},`).join('')}\n]`;
  const assetUrls = assets.map((asset) => `[${JSON.stringify(asset)}, ${urlOf(`assets/${asset}`)}]`);
  const traced = [...nativeFiles, ...(hasWasm ? [] : assets.map((asset) => `assets/${asset}`))];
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
    assetUrls: { code: hasWasm && assets.length > 0 ? unlessCommonJs(list(assetUrls), '[]') : '[]' },
    nativeUrls: { code: `() => ${list(traced.map(tracedUrlOf))}` },
  };
}

/** Imports run first, so the choice needs a module of its own. */
export function browserEntry(backends: Backends): GeneratedFile[] {
  const scripts = {
    [BROWSER_ENTRY]: ["import './wasm-chosen.js';", '', "export * from './index.js';"],
    'wasm-chosen.js': ["import { wasmSettings } from './wasm-settings.js';", '', 'wasmSettings.isChosen = true;'],
  };
  if (backends.length < 2) return [];
  return Object.entries(scripts).map(([path, lines]) => ({ path, content: [`// ${BANNER}`, ...lines, ''].join('\n') }));
}
