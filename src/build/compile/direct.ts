// The default back end: fbind runs the compilers itself.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { responseFile, trampolineFlags } from '../../../templates/install/toolchain.mjs';
import type { Diagnostic } from '../../diagnostics.js';
import { writeIfChanged } from '../disk.js';
import { CompileFailure } from '../failures/errors.js';
import { compileErrors, linkFailure } from '../failures/explain.js';
import type { Step } from '../recipe.js';
import { hash, stamp } from '../stamps.js';
import { findBindingHeader, nodeApiIncludeDir } from '../tools/headers.js';
import { parseMessages } from '../tools/messages.js';
import { execute, type Outcome } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { candidateFlags, neededFlags, recordFlags } from './extensions.js';
import { ObjectCache, objectName } from './objects.js';
import { runSteps } from './schedule.js';
import { layOut, type Workspace } from './workspace.js';

/** What starting a compiler costs, and compiling the C runtime, in bytes of Fortran. */
const START_COST = 2_000;
const RUNTIME_COST = 100_000;

class Compilation {
  readonly warnings: Diagnostic[] = [];
  isOver = false;
  readonly #workspace: Workspace;
  readonly #cache: ObjectCache;
  readonly #contents: Map<string, string | Buffer>;
  readonly #keys = new Map<Step, string>();
  /** Hashes of all that steps of each sort may read besides their source and our own modules. */
  readonly #surroundings: Record<'runtime' | 'c' | 'fortran', string>;
  readonly #fortranFlags: string[];
  readonly #failed = new Map<string, Diagnostic[]>();
  readonly #failedShims: Diagnostic[] = [];
  /** The sets of flags that have let a file compile. */
  readonly #helpful: string[][] = [];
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

  async run(batch: Step[]): Promise<Step[]> {
    const { recipe, settings, origins, objectDir } = this.#workspace;
    const [first] = batch;
    if (!first) return [];
    const file = origins.get(first)?.file ?? first.source;
    settings.onProgress?.({ stage: 'compile', file, done: this.#done, total: recipe.steps.length });

    const objectOf = (step: Step): string => join(objectDir, objectName(step));
    for (const step of batch) rmSync(objectOf(step), { force: true });
    const outcome = await this.#compile(batch);
    const done: Step[] = [];
    for (const step of batch) {
      // The compiler goes on to the other files of a run when one fails.
      if (outcome.ok || (batch.length > 1 && existsSync(objectOf(step)))) this.#record(step);
      else if (!(await this.#retry(step, batch.length > 1 ? undefined : outcome))) continue;
      done.push(step);
    }
    this.#done += batch.length;
    return done;
  }

  /** Throws what went wrong, if anything did. */
  finish(): void {
    if (this.#failed.size + this.#failedShims.length > 0) throw new CompileFailure(this.#failed, this.#failedShims);
    const added = this.#workspace.recipe.steps.map((step) => [step, this.#cache.addedFlags(step)] as const);
    this.warnings.push(...recordFlags(new Map(added), this.#workspace));
  }

  #record(step: Step, added?: string[]): void {
    this.#cache.record(step, this.#keys.get(step) ?? '', added);
  }

  /** Compiles a file that failed with the flags for old dialects that it needs, or notes its errors. */
  async #retry(step: Step, failed?: Outcome): Promise<boolean> {
    const workspace = this.#workspace;
    let last = failed;
    const added = await neededFlags(candidateFlags(step, workspace), this.#helpful, async (flags) => {
      last = await this.#compile([step], flags, true);
      return last;
    });
    const outcome = added || !last ? await this.#compile([step], added) : last;
    if (outcome.ok) {
      if (added && !this.#helpful.includes(added)) this.#helpful.push(added);
      this.#record(step, added);
      return true;
    }
    const [file, errors] = [workspace.origins.get(step)?.file, compileErrors(outcome.stderr, workspace)];
    if (file === undefined) this.#failedShims.push(...errors);
    else this.#failed.set(file, errors);
    this.isOver ||= file === undefined || !workspace.isExpendable(file);
    return false;
  }

  async #compile(batch: Step[], added: string[] = [], onlyChecks = false): Promise<Outcome> {
    const { recipe, settings, toolchain, sourceDir, objectDir } = this.#workspace;
    const [first] = batch as [Step];
    const { words = [], includeDirs = [] } = recipe.flags[first.flags] ?? {};
    const own = first.compiler === 'c' ? [join(objectDir, 'include'), nodeApiIncludeDir()] : [objectDir];
    const output = batch.length > 1 ? ['-c'] : ['-c', '-o', objectName(first)];
    const command = [
      ...commandOf(toolchain, first.compiler),
      ...[...own, ...includeDirs].map((folder) => `-I${resolve(sourceDir, folder)}`),
      ...(first.compiler === 'c' ? [] : this.#fortranFlags),
      ...words,
      ...added,
      ...(first.modulesOnly || onlyChecks ? ['-fsyntax-only'] : output),
      ...batch.map(({ source }) => join(sourceDir, source)),
    ];
    const outcome = await execute(command, settings, { cwd: objectDir });
    if (outcome.ok && settings.verbose && !onlyChecks) this.warnings.push(...parseMessages(outcome.stderr));
    return outcome;
  }
}

/** Files that others wait for go alone, so that those can start. */
function canShareRun(first: Step, other: Step): boolean {
  const isLeaf = ({ source, provides }: Step): boolean => source.startsWith('fortran/') && provides.length === 0;
  return first.flags === other.flags && isLeaf(first) && isLeaf(other);
}

async function link(workspace: Workspace, hasHeapTrampolines: boolean): Promise<string> {
  const { recipe, settings, toolchain, objectDir } = workspace;
  const { system, isPortable } = settings.target;
  settings.onProgress?.({ stage: 'link' });
  const objects = recipe.steps.filter((step) => !step.modulesOnly).map((step) => `./${objectName(step)}`);
  writeFileSync(join(objectDir, 'objects.rsp'), responseFile(objects));
  const command = [
    ...commandOf(toolchain, 'free'),
    '-shared',
    ...system.addonFlags,
    ...((isPortable && system.prebuildFlags) || []),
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
      isOver: () => compilation.isOver,
    });
    compilation.finish();
    return { addon: await link(workspace, trampolines.length > 0), warnings: compilation.warnings };
  } finally {
    cache.save();
  }
}
