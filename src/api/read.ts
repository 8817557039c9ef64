import { resolve } from 'node:path';
import type { Analysis } from '../analyse.js';
import { SourceChoice } from '../build/choice/choice.js';
import { settleDuplicates } from '../build/choice/duplicates.js';
import { choosePrograms } from '../build/choice/programs.js';
import { longLineNotes } from '../build/remedies/long-lines.js';
import { remedySources } from '../build/remedies/remedies.js';
import { macroFlags, optimisationFlags, ownFlags } from '../build/staging/flags.js';
import { compilerQueries, type Queries } from '../build/tools/queries.js';
import type { Toolchain } from '../build/tools/toolchain.js';
import { type Diagnostic, FbindError } from '../diagnostics.js';
import { encodingWarnings } from '../options/config.js';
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

/** A name that is skipped need match nothing once its file is left out. */
function namesToSkip({ settings, leftOut, standings }: SourceChoice): string[] {
  const gone = leftOut
    .map((file) => standings.outline(file))
    .flatMap(({ modules, procedures }) => [...modules, ...procedures]);
  return settings.skip?.filter((name) => !gone.includes(name.toLowerCase())) ?? [];
}

async function analyseChoice(choice: SourceChoice, compiler: Queries, lastPass?: string): Promise<Analysis> {
  const { analyse } = await import('../analyse.js');
  const { settings, standings } = choice;
  const flagsFor = (form: 'fixed' | 'free'): string[] => [...optimisationFlags(settings), ...settings.flags[form]];
  const notes: Diagnostic[] = [];
  const emptied = new Set<string>();
  const analysis = await analyse({
    files: choice.files,
    includeDirs: settings.includeDirs,
    flags: { fixed: flagsFor('fixed'), free: flagsFor('free') },
    flagsOf: (file) => ({
      fixed: [...ownFlags(settings, file), ...flagsFor('fixed'), ...macroFlags(settings, file)],
      free: [...ownFlags(settings, file), ...flagsFor('free'), ...macroFlags(settings, file)],
    }),
    choose(units) {
      for (const { kind, file } of units) if (kind === 'program') standings.programs.add(file);
      const programs = choosePrograms(units, choice);
      for (const { file } of programs.keys()) standings.chosenPrograms.add(file);
      const settled = settleDuplicates(units, [...programs.keys()], choice);
      notes.push(...settled.notes);
      const omitted = new Set(settled.omitted);
      for (const { file } of units) emptied.add(file);
      for (const unit of units) if (unit.kind !== 'program' && !omitted.has(unit)) emptied.delete(unit.file);
      for (const { file } of programs.keys()) emptied.delete(file);
      return { omitted: settled.omitted, programs };
    },
    only: settings.only ?? [],
    skip: namesToSkip(choice),
    skipTypes: settings.skipTypes ?? [],
    threadsafe: settings.threadsafe ?? false,
    callback: settings.callbacks ?? [],
    inferIntent: settings.inferIntent ?? false,
    defaultToInout: settings.defaultToInout ?? false,
    trustSignature: settings.trustSignature ?? false,
    sizes: settings.target.sizes,
    compiler,
    lastPass,
  });
  const units = analysis.units.filter(({ file }) => !emptied.has(file));
  return { ...analysis, units, diagnostics: [...notes, ...analysis.diagnostics] };
}

/** Gives a function that reads the sources as they are chosen by then, and runs fbind's transforms and the user's. */
export function readerOf(choice: SourceChoice, toolchain: Toolchain, lastPass?: string): () => Promise<Analysis> {
  const { settings } = choice;
  const compiler = compilerQueries(settings, toolchain);
  const analyseWithRemedies = async (): Promise<Analysis> => {
    for (;;) {
      settings.signal?.throwIfAborted();
      try {
        return await analyseChoice(choice, compiler, lastPass);
      } catch (error) {
        if (!(error instanceof FbindError)) throw error;
        remedySources(error, choice);
      }
    }
  };
  return async () => {
    settings.signal?.throwIfAborted();
    settings.onProgress?.({ stage: 'read' });
    const analysis = await analyseWithRemedies();
    settings.signal?.throwIfAborted();
    const others = [...compiler.included, ...choice.standings.consulted];
    const inputs = [...new Set([...analysis.inputs, ...others])];
    return {
      ...analysis,
      inputs,
      compiledInputs: [...analysis.compiledInputs, ...others],
      tree: await applyTransforms(analysis.tree, settings.transforms ?? []),
      diagnostics: [
        ...unneededNotes(settings),
        ...settings.notes,
        ...[...settings.manifests, settings.intro ?? [], settings.header ?? []].flat().flatMap(encodingWarnings),
        ...unreadNotes(choice.fragments, inputs),
        ...choice.notes,
        ...longLineNotes(choice),
        ...analysis.diagnostics,
      ],
    };
  };
}

/** `lastPass` leaves the tree unfinished, for `--dump-tree`. */
export function read(settings: Settings, toolchain: Toolchain, lastPass?: string): Promise<Analysis> {
  return readerOf(new SourceChoice(settings), toolchain, lastPass)();
}
