// Joins the command's hundred and more modules into a few, since Node takes a millisecond to load each.
import { isAbsolute, resolve } from 'node:path';
import { rollup } from 'rollup';

/** As deep in dist/ as the modules that go into it, so that their paths to other files still hold. */
const FOLDER = 'dist/command';

/** A config file that imports fbind gets the modules themselves, and has to share its `FbindError` with the command. */
const SHARED = resolve('dist/diagnostics.js');

/** Each also takes what these import, unless an earlier one has it. A build with nothing to do loads only the first. */
const CHUNKS = {
  run: ['dist/cli/run.js', 'dist/cli/program.js'],
  reading: ['dist/api/parse.js', 'dist/api/read.js', 'dist/analyse.js', 'dist/print/signature/file.js'],
};

export async function bundleCommand() {
  const bundle = await rollup({
    input: 'dist/cli/run.js',
    preserveEntrySignatures: 'allow-extension',
    external: (id, _importer, isResolved) => (isResolved ? id === SHARED : !id.startsWith('.') && !isAbsolute(id)),
    // A callback's arguments are values, and so is a callback.
    onwarn: (warning, warn) => warning.code === 'CIRCULAR_DEPENDENCY' || warn(warning),
  });
  await bundle.write({
    dir: FOLDER,
    paths: { [SHARED]: '../diagnostics.js' },
    chunkFileNames: '[name].js',
    manualChunks: CHUNKS,
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  });
}
