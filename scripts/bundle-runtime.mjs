// Joins the compiled runtime into one module, which Node loads in a fraction of the time of its many parts.
import { rollup } from 'rollup';

const INDEX = 'dist/runtime/index.js';

/** Few packages need the bridge, so it stays apart, and takes what it shares from index.js. */
const bridge = {
  name: 'bridge',
  buildStart() {
    const id = 'dist/runtime/bridge.js';
    this.emitFile({ type: 'chunk', id, fileName: 'bridge.js', implicitlyLoadedAfterOneOf: [INDEX] });
  },
};

export async function bundleRuntime() {
  const bundle = await rollup({
    input: INDEX,
    plugins: [bridge],
    // Each package has its own.
    external: ['./identity.js'],
    makeAbsoluteExternalsRelative: false,
    preserveEntrySignatures: 'allow-extension',
    treeshake: false,
  });
  await bundle.write({ dir: 'dist/runtime-bundle', minifyInternalExports: false, hoistTransitiveImports: false });
}
