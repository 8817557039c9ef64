import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createVitePlugin } from 'unplugin';
import type { Environment, Plugin, ResolvedConfig } from 'vite';
import { FORTRAN_FILE } from '../options/sources.js';
import type { Options } from '../options/types.js';
import { installedPackages } from './generated-package.js';
import { Hold } from './hold.js';
import { type Bundler, type HookContext, pluginFor } from './plugin.js';
import { outputHooks } from './rollup-output.js';
import { snapshotsFolder } from './snapshots.js';

const environmentOf = (context: HookContext): Environment =>
  (context as unknown as { environment: Environment }).environment;

/** Under jsdom, Vitest has Vite prepare modules as for a browser, and then runs them in Node. */
function testsInNode({ plugins, ...config }: ResolvedConfig): boolean {
  const { test } = config as { test?: { browser?: { enabled?: boolean } } };
  return plugins.some(({ name }) => name.startsWith('vitest')) && !test?.browser?.enabled;
}

export default function fbind(options: Options = {}): Plugin {
  const hold = new Hold();
  /** For each file that has failed to build, those in which it may be mended. */
  const broken = new Map<string, string[]>();
  let config: ResolvedConfig;
  const runsHere = (): boolean => config.command === 'serve';
  const bundler: Bundler = {
    runsHere,
    platformOf: (context) =>
      environmentOf(context).config.consumer === 'server' || testsInNode(config) ? 'server' : 'browser',
    carry(_context, script) {
      if (script.platform === 'browser') return undefined;
      if (runsHere()) return JSON.stringify(pathToFileURL(join(script.folder, script.name)).href);
      return hold.add(script, 'import.meta.url');
    },
    onBuild: (_context, file, suspects) => void (suspects ? broken.set(file, suspects) : broken.delete(file)),
  };
  const vite: Partial<Plugin> = {
    ...(outputHooks(hold) as unknown as Partial<Plugin>),
    config({ root = '.' }, { command }) {
      const packages = installedPackages(resolve(root));
      return {
        // Pre-bundling would move a package's scripts away from its WebAssembly.
        optimizeDeps: { exclude: packages },
        ...(command === 'build' && { ssr: { noExternal: packages } }),
        worker: { plugins: () => [fbind(options)] },
      };
    },
    configResolved(resolved) {
      config = resolved;
      if (runsHere()) resolved.server.fs.allow.push(snapshotsFolder().replaceAll('\\', '/'));
    },
    // Vite does not know what a module that has failed depends on, and sends no update for one that never loaded.
    hotUpdate({ file }) {
      const { moduleGraph, hot } = this.environment;
      const failed = [...broken]
        .filter(([, suspects]) => FORTRAN_FILE.test(file) || suspects.includes(resolve(file)))
        .flatMap(([id]) => moduleGraph.getModuleById(id) ?? []);
      for (const module of failed) moduleGraph.invalidateModule(module);
      if (failed.length > 0) hot.send({ type: 'full-reload' });
    },
  };
  return createVitePlugin<void, false>(() => ({ ...pluginFor(bundler, options), vite }))() as Plugin;
}
