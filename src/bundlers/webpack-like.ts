// Rspack has webpack's interface.
import { join } from 'node:path';
import { cargoOf } from './generated-package.js';
import { carriedPath } from './hold.js';
import type { Bundler, HookContext } from './plugin.js';

export interface CompilerPlugin {
  apply(compiler: object): void;
}

interface Native {
  compiler: { options: { externalsPresets: { node?: boolean } } };
  loaderContext: {
    emitFile(path: string, content: Buffer, map: undefined, info: object): void;
    cacheable(flag: boolean): void;
  };
}

/** Deferred wrappers are found by their offsets and comments, which a minimizer would spoil. */
const AS_IT_IS = { minimized: true };

const nativeOf = (context: HookContext): Native => context.getNativeBuildContext?.() as unknown as Native;

export const webpackLike: Bundler = {
  platformOf: (context) => (nativeOf(context).compiler.options.externalsPresets.node ? 'server' : 'browser'),
  carry(context, { folder, name, platform }) {
    if (platform === 'browser') return undefined;
    const cargo = cargoOf(folder, platform);
    for (const { path, content } of cargo.files) {
      // Unlike unplugin's, the loader's own keeps the file with the module in the cache.
      nativeOf(context).loaderContext.emitFile(carriedPath(cargo, path), content, undefined, AS_IT_IS);
      context.addWatchFile(join(folder, path));
    }
    // On a server, this is the URL of the output's folder.
    return `new URL(${JSON.stringify(carriedPath(cargo, name))}, __webpack_base_uri__).href`;
  },
  // The options and the compilers count too, and fbind has a cache of its own.
  onBuild: (context) => nativeOf(context).loaderContext.cacheable(false),
};
