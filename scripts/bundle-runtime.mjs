// Joins the compiled runtime into one module, which Node loads in a fraction of the time of its many parts.
import { rollup } from 'rollup';

const INDEX = 'dist/compiled/templates/runtime/index.js';

/** Few packages need the bridge, so it stays apart, and takes what it shares from index.js. */
const bridge = {
  name: 'bridge',
  buildStart() {
    const id = 'dist/compiled/templates/runtime/bridge.js';
    this.emitFile({ type: 'chunk', id, fileName: 'bridge.js', implicitlyLoadedAfterOneOf: [INDEX] });
  },
};

/** V8 folds a module's constants into its code unless they are exported, so each is exported under a second name. */
const foldedConstants = {
  name: 'folded-constants',
  renderChunk(code) {
    const constants = new Set(Array.from(code.matchAll(/^const ([\w$]+) =/gm), ([, name]) => name));
    return code.replace(/^export \{ (.*) \};$/m, (_, list) => {
      const exported = list.split(', ').map((each) => each.split(' as '));
      const copies = exported
        .filter(([local]) => constants.has(local))
        .map(([local]) => `const ${local}$shared = ${local};`);
      const names = exported.map(
        ([local, name = local]) => `${local}${constants.has(local) ? '$shared' : ''} as ${name}`,
      );
      return [...copies, `export { ${names.join(', ')} };`].join('\n');
    });
  },
};

export async function bundleRuntime() {
  const bundle = await rollup({
    input: INDEX,
    plugins: [bridge, foldedConstants],
    // Each package has its own.
    external: (id) => id.endsWith('/identity.js'),
    makeAbsoluteExternalsRelative: false,
    preserveEntrySignatures: 'allow-extension',
    treeshake: false,
  });
  await bundle.write({ dir: 'dist/runtime-bundle', minifyInternalExports: false, hoistTransitiveImports: false });
}
