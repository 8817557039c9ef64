import type { Plugin, RollupOptions } from 'rollup';
import { createRollupPlugin } from 'unplugin';
import { importOptions } from '../api/imports.js';
import type { Options } from '../options/types.js';
import { Hold } from './hold.js';
import { type Bundler, isOnlyWasm, pluginFor } from './plugin.js';
import { outputHooks } from './rollup-output.js';

const FOR_PAGES = ['iife', 'umd', 'amd', 'system', 'systemjs'];

/** Rollup has no setting for the platform. It is a browser if the target is `'wasm'`, or the format is one for pages. */
export default function fbind(options: Options = {}): Plugin {
  const hold = new Hold();
  let isForPage = false;
  const bundler: Bundler = {
    platformOf: async () => (isForPage || isOnlyWasm(await importOptions(options)) ? 'browser' : 'server'),
    carry: (_context, script) => hold.add(script, 'import.meta.url'),
  };
  const rollup = {
    ...outputHooks(hold),
    options({ output = [] }: RollupOptions) {
      isForPage = [output].flat().some(({ format = 'es' }) => FOR_PAGES.includes(format));
    },
  };
  return createRollupPlugin<void, false>(() => ({ ...pluginFor(bundler, options), rollup }))() as Plugin;
}
