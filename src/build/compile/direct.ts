// The default back end: fbind runs the compilers itself.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { responseFile, trampolineFlags } from '../../../templates/install/toolchain.mjs';
import type { Diagnostic } from '../../diagnostics.js';
import { writeIfChanged } from '../disk.js';
import { compileFailure, linkFailure } from '../failures/explain.js';
import type { Step } from '../recipe.js';
import { hash, stamp } from '../stamps.js';
import { findBindingHeader, nodeApiIncludeDir } from '../tools/headers.js';
import { parseMessages } from '../tools/messages.js';
import { addonLinkFlags, searchBesideAddon } from '../tools/platform.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { ObjectCache, objectName } from './objects.js';
import { runSteps } from './schedule.js';
import { layOut, type Workspace } from './workspace.js';

/** What starting a compiler costs, and compiling the C runtime, in bytes of Fortran. */
const START_COST = 2_000;
const RUNTIME_COST = 100_000;

class Compilation {
  readonly warnings: Diagnostic[] = [];
  readonly #workspace: Workspace;
  readonly #cache: ObjectCache;
  readonly #contents: Map<string, string | Buffer>;
  readonly #keys = new Map<Step, string>();
  /** Hashes of all that steps of each sort may read besides their source and our own modules. */
  readonly #surroundings: Record<'runtime' | 'c' | 'fortran', string>;
  readonly #fortranFlags: string[];
  #done = 0;

  constructor(workspace: Workspace, cache: ObjectCache, bindingHeader: Buffer, fortranFlags: string[]) {
    const { files, recipe, inputs } = workspace;
    this.#workspace = workspace;
    this.#cache = cache;
    this.#fortranFlags = fortranFlags;
    this.#contents = new Map(files.map(({ path, content }) => [path, content]));
    const compiled = new Set(recipe.steps.filter((step) => !step.source.startsWith('c/')).map(({ source }) => source));
    const included = files.filter(({ path }) => !compiled.has(path));
    const fixed = included.filter((file) => 'runtime' in file && file.runtime);
    const modules = inputs.filter((file) => file.endsWith('.mod'));
    this.#surroundings = {
      runtime: hash(bindingHeader, ...fixed.map(({ content }) => content)),
      c: hash(bindingHeader, inputs.map(stamp), ...included.map(({ content }) => content)),
      fortran: hash(modules.map(stamp)),
    };
  }

  cost(step: Step): number {
    const size = this.#contents.get(step.source)?.length ?? 0;
    return START_COST + (step.runtime && step.compiler === 'c' ? RUNTIME_COST : size);
  }

  isUpToDate(step: Step): boolean {
    const { recipe, toolchain } = this.#workspace;
    const key = hash(
      this.#contents.get(step.source),
      [toolchain[step.compiler].identity, recipe.flags[step.flags], step.modulesOnly],
      this.#surroundings[step.runtime ? 'runtime' : step.compiler === 'c' ? 'c' : 'fortran'],
      this.#cache.usedModules(step),
    );
    this.#keys.set(step, key);
    const isKept = this.#cache.restore(step, key);
    if (isKept) this.#done++;
    return isKept;
  }

  async run(batch: Step[]): Promise<void> {
    const { recipe, settings, toolchain, origins, sourceDir, objectDir } = this.#workspace;
    const [first] = batch;
    if (!first) return;
    const file = origins.get(first)?.file ?? first.source;
    settings.onProgress?.({ stage: 'compile', file, done: this.#done, total: recipe.steps.length });

    const { words = [], includeDirs = [] } = recipe.flags[first.flags] ?? {};
    const own = first.compiler === 'c' ? [join(objectDir, 'include'), nodeApiIncludeDir()] : [objectDir];
    const command = [
      ...commandOf(toolchain, first.compiler),
      ...[...own, ...includeDirs].map((folder) => `-I${resolve(sourceDir, folder)}`),
      ...(first.compiler === 'c' ? [] : this.#fortranFlags),
      ...words,
      ...(first.modulesOnly ? ['-fsyntax-only'] : batch.length > 1 ? ['-c'] : ['-c', '-o', objectName(first)]),
      ...batch.map(({ source }) => join(sourceDir, source)),
    ];
    const { ok, stderr } = await execute(command, settings, { cwd: objectDir });
    if (!ok) throw compileFailure(stderr, this.#workspace);
    if (settings.verbose) this.warnings.push(...parseMessages(stderr));
    for (const step of batch) this.#cache.record(step, this.#keys.get(step) ?? '');
    this.#done += batch.length;
  }
}

/** Files that others wait for go alone, so that those can start. */
function canShareRun(first: Step, other: Step): boolean {
  const isLeaf = ({ source, provides }: Step): boolean => source.startsWith('fortran/') && provides.length === 0;
  return first.flags === other.flags && isLeaf(first) && isLeaf(other);
}

async function link(workspace: Workspace, hasHeapTrampolines: boolean): Promise<string> {
  const { recipe, settings, toolchain, objectDir } = workspace;
  settings.onProgress?.({ stage: 'link' });
  const objects = recipe.steps.filter((step) => !step.modulesOnly).map((step) => `./${objectName(step)}`);
  writeFileSync(join(objectDir, 'objects.rsp'), responseFile(objects));
  const command = [
    ...commandOf(toolchain, 'free'),
    ...addonLinkFlags(),
    ...(settings.prebuild ? searchBesideAddon() : []),
    // Their routines are in libgcc, of which Node may have loaded the system's older one.
    ...(hasHeapTrampolines ? ['-static-libgcc'] : []),
    ...['-o', 'addon.node', '@objects.rsp'],
    ...recipe.link,
  ];
  const { ok, stderr } = await execute(command, settings, { cwd: objectDir });
  if (!ok) throw linkFailure(stderr, workspace);
  return join(objectDir, 'addon.node');
}

/** Compiles what has changed and links. Gives the addon's path and the compilers' warnings. */
export async function buildDirectly(workspace: Workspace): Promise<{ addon: string; warnings: Diagnostic[] }> {
  const { files, recipe, settings, toolchain, sourceDir, objectDir } = workspace;
  layOut(sourceDir, files);
  mkdirSync(objectDir, { recursive: true });
  const headerPath = await findBindingHeader(toolchain, settings);
  const header = readFileSync(headerPath);
  const cache = new ObjectCache(objectDir, recipe.steps);
  try {
    // A copy, because the rest of gfortran's include folder would confuse another C compiler.
    writeIfChanged(join(objectDir, 'include/ISO_Fortran_binding.h'), header);
    const trampolines = trampolineFlags(headerPath);
    const compilation = new Compilation(workspace, cache, header, trampolines);
    await runSteps(recipe.steps, {
      jobs: settings.jobs ?? availableParallelism(),
      cost: (step) => compilation.cost(step),
      isUpToDate: (step) => compilation.isUpToDate(step),
      canShareRun,
      run: (batch) => compilation.run(batch),
    });
    return { addon: await link(workspace, trampolines.length > 0), warnings: compilation.warnings };
  } finally {
    cache.save();
  }
}
