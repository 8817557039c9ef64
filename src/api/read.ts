import type { Analysis } from '../analyse.js';
import { optimisationFlags } from '../build/flags.js';
import { compilerQueries } from '../build/queries.js';
import type { Toolchain } from '../build/toolchain.js';
import type { Settings } from '../options/settings.js';
import type { Transform } from '../options/types.js';
import { unneededNotes } from '../options/validate.js';
import type { Root } from '../tree/nodes.js';

function isRoot(value: unknown): value is Root {
  return typeof value === 'object' && value !== null && 'node' in value && value.node === 'Root';
}

async function applyTransforms(start: Root, transforms: Transform[]): Promise<Root> {
  let tree = start;
  for (const transform of transforms) {
    const result = typeof transform === 'function' ? await transform(tree) : transform.visit(tree);
    if (isRoot(result)) tree = result;
  }
  return tree;
}

/** Reads the sources, and runs fbind's transforms and then the user's. */
export async function read(settings: Settings, toolchain: Toolchain): Promise<Analysis> {
  settings.signal?.throwIfAborted();
  settings.onProgress?.({ stage: 'read' });
  const { analyse } = await import('../analyse.js');
  const flagsFor = (form: 'fixed' | 'free'): string[] => [...optimisationFlags(settings), ...settings.flags[form]];
  const compiler = compilerQueries(settings, toolchain);
  const analysis = await analyse({
    files: settings.files,
    includeDirs: settings.includeDirs,
    hasMacros: settings.defines.length + settings.undefines.length > 0,
    flags: { fixed: flagsFor('fixed'), free: flagsFor('free') },
    only: settings.only ?? [],
    skip: settings.skip ?? [],
    skipTypes: settings.skipTypes ?? [],
    threadsafe: settings.threadsafe ?? false,
    callback: settings.callbacks ?? [],
    inferIntent: settings.inferIntent ?? false,
    defaultToInout: settings.defaultToInout ?? false,
    trustSignature: settings.trustSignature ?? false,
    compiler,
  });
  settings.signal?.throwIfAborted();
  return {
    ...analysis,
    inputs: [...new Set([...analysis.inputs, ...compiler.included])],
    tree: await applyTransforms(analysis.tree, settings.transforms ?? []),
    diagnostics: [...unneededNotes(settings), ...analysis.diagnostics],
  };
}
