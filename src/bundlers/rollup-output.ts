// The hooks that write packages' files, in Rollup and in Vite.
import type { Plugin } from 'rollup';
import { isRuntimeScript } from './generated-package.js';
import type { Hold } from './hold.js';

export function outputHooks(hold: Hold) {
  return {
    // A script may stay the same while the files that it looks for change.
    shouldTransformCachedModule: ({ id }) => isRuntimeScript(id) || undefined,
    renderChunk(code, { fileName }) {
      const placed = hold.placed(code, fileName);
      return placed === code ? null : { code: placed, map: null };
    },
    generateBundle: {
      // Vite drops all that a server build has emitted before this.
      order: 'post',
      handler(_options, bundle) {
        const chunks = Object.values(bundle).flatMap((each) => (each.type === 'chunk' ? each.code : []));
        for (const { path, content } of hold.filesFor(chunks))
          this.emitFile({ type: 'asset', fileName: path, source: content });
      },
    },
  } satisfies Partial<Plugin>;
}
