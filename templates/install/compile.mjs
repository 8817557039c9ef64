// Compiles the package's sources as fbind-build.json says.
import { execFile } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { BINDING_HEADER_QUERY, bindingHeader, findExecutable, splitCommand } from './toolchain.mjs';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const recipe = JSON.parse(readFileSync(join(root, 'fbind-build.json'), 'utf8'));
const libraries = join(root, 'libraries');

export function compiler(role) {
  const [variable, language, usual] = role === 'c' ? ['CC', 'C', 'gcc'] : ['FC', 'Fortran', 'gfortran'];
  const given = process.env[variable] ? splitCommand(process.env[variable]) : recipe.compilers[role];
  const program = findExecutable(given[0]);
  if (program) return [program, ...given.slice(1)];
  throw new Error(
    `${recipe.name} is built from source and needs the ${language} compiler '${given[0]}'. ` +
      `Install ${usual}, or name a compiler in ${variable}.`,
  );
}

/** Gives a function that runs tasks, at most `jobs` of them at once. */
function limiter(jobs) {
  const waiting = [];
  let free = jobs;
  return async (task) => {
    if (free > 0) free--;
    else await new Promise((start) => waiting.push(start));
    // After a failure the place is not passed on, so nothing new starts.
    await task();
    if (waiting.length > 0) waiting.shift()();
    else free++;
  };
}

/** The link of an addon in `folder`, with the package's own copies of the author's libraries before the originals. */
export function linkArguments(folder) {
  const link = recipe.link.filter((word) => word !== '-ldl' || process.platform !== 'win32');
  if (!existsSync(libraries)) return link;
  const origin = process.platform === 'darwin' ? '@loader_path' : '$ORIGIN';
  const isInPackage = join(folder, '/').startsWith(root);
  const found = isInPackage ? `${origin}/${relative(folder, libraries)}` : libraries;
  const copies = new Map(Object.entries(recipe.carried).map(([original, copy]) => [original, join(root, copy)]));
  return [`-L${libraries}`, '-Xlinker', '-rpath', '-Xlinker', found, ...link.map((word) => copies.get(word) ?? word)];
}

export class Compilation {
  /** `work` is the folder for objects and modules. */
  constructor(work) {
    this.work = work;
  }

  run([program, ...args]) {
    return promisify(execFile)(program, args, { cwd: this.work, maxBuffer: 1 << 28 });
  }

  flagsOf(key, firstFolders) {
    const { words, includeDirs } = recipe.flags[key];
    return [...[...firstFolders, ...includeDirs].map((folder) => `-I${resolve(root, folder)}`), ...words];
  }

  async #copyBindingHeader() {
    const fortran = compiler('free');
    const answer = await this.run([...fortran, ...BINDING_HEADER_QUERY]).catch(() => ({ stdout: '' }));
    const header = bindingHeader(fortran[0], answer.stdout);
    if (!header) throw new Error(`${fortran[0]} has no ISO_Fortran_binding.h: gfortran 10 or later is needed.`);
    copyFileSync(header, join(this.work, 'ISO_Fortran_binding.h'));
  }

  /** Gives the objects. */
  async compile(steps, onWarnings = () => {}) {
    const { work } = this;
    await this.#copyBindingHeader();
    const objectOf = (step) => join(work, `${steps.indexOf(step)}.o`);
    const commands = steps.map((step) => [
      ...compiler(step.compiler),
      ...this.flagsOf(step.flags, [
        work,
        ...[step.compiler === 'c' ? join(root, 'install') : libraries].filter(existsSync),
      ]),
      ...(step.modulesOnly ? ['-fsyntax-only'] : ['-c', '-o', objectOf(step)]),
      join(root, step.source),
    ]);
    const inTurn = limiter(Number(process.env.JOBS) || availableParallelism());
    const modules = new Map();
    const jobs = steps.map((step, index) => {
      const job = Promise.all(step.uses.map((name) => modules.get(name))).then(() =>
        inTurn(async () => onWarnings((await this.run(commands[index])).stderr)),
      );
      for (const name of step.provides) modules.set(name, job);
      return job;
    });
    await Promise.all(jobs);
    return steps.filter((step) => !step.modulesOnly).map(objectOf);
  }
}
