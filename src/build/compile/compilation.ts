// Runs the steps of a recipe that are not up to date, with whatever compilers a back end names.
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import { writeIfChanged } from '../disk.js';
import { CompileFailure } from '../failures/errors.js';
import { compileErrors } from '../failures/explain.js';
import type { Step } from '../recipe.js';
import { hash, stamp } from '../stamps.js';
import { parseMessages } from '../tools/messages.js';
import { execute, type Outcome } from '../tools/process.js';
import { candidateFlags, neededFlags, recordFlags } from './extensions.js';
import { ObjectCache, objectName } from './objects.js';
import { runSteps } from './schedule.js';
import { layOut, type Workspace } from './workspace.js';

/** How a back end makes a file of a step's source. */
export interface Translator {
  /** Of that file, and the flags that ask for it. */
  extension: string;
  output: string[];
  /** The ISO_Fortran_binding.h for C, and the folders of other headers. */
  bindingHeader: Buffer;
  headerDirs: string[];
  compiler(step: Step): string[];
  /** What the compiler is given for the recipe's words. */
  flags(step: Step, words: string[]): string[];
  canShareRun(first: Step, other: Step): boolean;
  /** Takes out what the compiler prints that is no message. */
  messages?(stderr: string): string;
}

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
  readonly #translator: Translator;
  readonly #failed = new Map<string, Diagnostic[]>();
  readonly #failedShims: Diagnostic[] = [];
  /** The sets of flags that have let a file compile. */
  readonly #helpful: string[][] = [];
  #done = 0;

  constructor(workspace: Workspace, cache: ObjectCache, translator: Translator) {
    const { bindingHeader } = translator;
    const { files, recipe, inputs } = workspace;
    this.#workspace = workspace;
    this.#cache = cache;
    this.#translator = translator;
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
      [
        toolchain[step.compiler].identity,
        recipe.flags[step.flags],
        step.modulesOnly,
        this.#workspace.settings.target.isPortable,
      ],
      this.#translator.flags(step, recipe.flags[step.flags]?.words ?? []),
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

    const objectOf = (step: Step): string => join(objectDir, objectName(step, this.#translator.extension));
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
    const { recipe, settings, sourceDir, objectDir, realNames } = this.#workspace;
    const translator = this.#translator;
    const [first] = batch as [Step];
    // Run-time messages hold a source's path as the compiler was given it.
    const spelt = settings.target.isPortable ? relative(objectDir, sourceDir) : sourceDir;
    const { words = [], includeDirs = [] } = recipe.flags[first.flags] ?? {};
    const own = first.compiler === 'c' ? [join(objectDir, 'include'), ...translator.headerDirs] : [objectDir];
    const output = [...translator.output, ...(batch.length > 1 ? [] : ['-o', objectName(first, translator.extension)])];
    const command = [
      ...translator.compiler(first),
      ...[...own, ...includeDirs].map((folder) => `-I${resolve(sourceDir, folder)}`),
      ...translator.flags(first, [...words, ...added]),
      ...(first.modulesOnly || onlyChecks ? ['-fsyntax-only'] : output),
      ...batch.map(({ source }) => join(spelt, source)),
    ];
    const outcome = await execute(command, settings, { cwd: objectDir });
    outcome.stderr = translator.messages?.(outcome.stderr) ?? outcome.stderr;
    outcome.stderr = outcome.stderr.replace(/^.+?(?=:\d+:)/gm, (file) =>
      file.startsWith(spelt) ? resolve(objectDir, file) : (realNames?.get(file) ?? file),
    );
    if (outcome.ok && settings.verbose && !onlyChecks) this.warnings.push(...parseMessages(outcome.stderr));
    return outcome;
  }
}

/** Compiles what has changed into the workspace's folder of objects. Gives the compilers' warnings. */
export async function compileSteps(workspace: Workspace, translator: Translator): Promise<Diagnostic[]> {
  const { files, recipe, settings, sourceDir, objectDir } = workspace;
  layOut(sourceDir, files);
  mkdirSync(objectDir, { recursive: true });
  const cache = new ObjectCache(objectDir, recipe.steps, translator.extension);
  try {
    // A copy, because the rest of gfortran's include folder would confuse another C compiler.
    writeIfChanged(join(objectDir, 'include/ISO_Fortran_binding.h'), translator.bindingHeader);
    const compilation = new Compilation(workspace, cache, translator);
    await runSteps(recipe.steps, {
      jobs: settings.jobs ?? availableParallelism(),
      cost: (step) => compilation.cost(step),
      isUpToDate: (step) => compilation.isUpToDate(step),
      canShareRun: translator.canShareRun,
      run: (batch) => compilation.run(batch),
      isOver: () => compilation.isOver,
    });
    compilation.finish();
    return compilation.warnings;
  } finally {
    cache.save();
  }
}
