import { resolve } from 'node:path';
import type { Analysis } from '../analyse.js';
import { macroFlags, optimisationFlags } from '../build/staging/flags.js';
import { compilerQueries } from '../build/tools/queries.js';
import type { Toolchain } from '../build/tools/toolchain.js';
import type { Diagnostic } from '../diagnostics.js';
import { encodingWarnings } from '../options/config.js';
import { selectFiles } from '../options/fragments.js';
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

function unreadNotes(fragments: string[], inputs: string[]): Diagnostic[] {
  const wasRead = new Set(inputs.map((file) => resolve(file)));
  return fragments
    .filter((file) => !wasRead.has(resolve(file)))
    .map((file) => ({ severity: 'note', message: `${file} is left out: it is included, but not under these macros` }));
}

/** Reads the sources, and runs fbind's transforms and then the user's. */
export async function read(settings: Settings, toolchain: Toolchain): Promise<Analysis> {
  settings.signal?.throwIfAborted();
  settings.onProgress?.({ stage: 'read' });
  const { analyse } = await import('../analyse.js');
  const flagsFor = (form: 'fixed' | 'free'): string[] => [...optimisationFlags(settings), ...settings.flags[form]];
  const compiler = compilerQueries(settings, toolchain);
  const { files, fragments } = selectFiles(settings);
  const analysis = await analyse({
    files,
    includeDirs: settings.includeDirs,
    flags: { fixed: flagsFor('fixed'), free: flagsFor('free') },
    flagsOf: () => ({
      fixed: [...flagsFor('fixed'), ...macroFlags(settings)],
      free: [...flagsFor('free'), ...macroFlags(settings)],
    }),
    omit: () => [],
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
  const inputs = [...new Set([...analysis.inputs, ...compiler.included])];
  return {
    ...analysis,
    inputs,
    tree: await applyTransforms(analysis.tree, settings.transforms ?? []),
    diagnostics: [
      ...unneededNotes(settings),
      ...[...settings.manifests, settings.intro ?? [], settings.header ?? []].flat().flatMap(encodingWarnings),
      ...unreadNotes(fragments, inputs),
      ...analysis.diagnostics,
    ],
  };
}
