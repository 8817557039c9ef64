// binding.gyp runs this for what gyp cannot do: compiling Fortran in the order of its modules. It follows
// fbind-build.json, and leaves gyp the flags for the C runtime and for the link as response files.
// Usage: node install/compile.mjs NODE_INCLUDE_DIR
import { execFile } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import {
  BINDING_HEADER_QUERY,
  bindingHeader,
  findExecutable,
  responseFile,
  splitCommand,
  splitWords,
} from './toolchain.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const work = join(root, 'build/fbind');
const libraries = join(root, 'libraries');
const recipe = JSON.parse(readFileSync(join(root, 'fbind-build.json'), 'utf8'));

function compiler(role) {
  const [variable, language, usual] = role === 'c' ? ['CC', 'C', 'gcc'] : ['FC', 'Fortran', 'gfortran'];
  const command = process.env[variable] ? splitCommand(process.env[variable]) : recipe.compilers[role];
  if (findExecutable(command[0])) return command;
  throw new Error(
    `${recipe.name} is built from source and needs the ${language} compiler '${command[0]}'. ` +
      `Install ${usual}, or name a compiler in ${variable}, and run: npm rebuild`,
  );
}

function run([program, ...args]) {
  return promisify(execFile)(program, args, { cwd: work, maxBuffer: 1 << 28 });
}

function flagsOf(key, firstFolders) {
  const { words, includeDirs } = recipe.flags[key];
  return [...[...firstFolders, ...includeDirs].map((folder) => `-I${resolve(root, folder)}`), ...words];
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

async function compileAll(steps) {
  const inTurn = limiter(Number(process.env.JOBS) || availableParallelism());
  const modules = new Map();
  const objects = [];
  const jobs = steps.map((step, index) => {
    const object = join(work, `${index}.o`);
    if (!step.modulesOnly) objects.push(object);
    const command = [
      ...compiler(step.compiler),
      ...flagsOf(
        step.flags,
        step.compiler === 'c' ? [work, process.argv[2]] : [work, ...[libraries].filter(existsSync)],
      ),
      ...(step.modulesOnly ? ['-fsyntax-only'] : ['-c', '-o', object]),
      join(root, step.source),
    ];
    const job = Promise.all(step.uses.map((name) => modules.get(name))).then(() =>
      inTurn(async () => process.stderr.write((await run(command)).stderr)),
    );
    for (const name of step.provides) modules.set(name, job);
    return job;
  });
  await Promise.all(jobs);
  return objects;
}

/** gyp links with the C++ compiler, so it must be told the libraries that the Fortran compiler would add. */
async function fortranLibraries(object) {
  const openmp = recipe.link.filter((word) => word.startsWith('-fopenmp'));
  const { stderr } = await run([...compiler('free'), '-###', '-shared', ...openmp, object]);
  const link = splitWords(stderr.split('\n').findLast((line) => /^\s.*\s"?-l/.test(line)) ?? '');
  return link.flatMap((word, index) => {
    if (word === '-rpath') return ['-Xlinker', word, '-Xlinker', link[index + 1]];
    if (/^\/.*\.(a|so)$/.test(word) && link[index - 1] !== '-plugin') return [word];
    return /^-[lL]./.test(word) && !/^-l(c|gcc.*|System|to_library)$/.test(word) ? [word] : [];
  });
}

/** The link, with the package's own copies of the author's libraries before the originals. */
function linkArguments() {
  if (!existsSync(libraries)) return recipe.link;
  const addonFolder = process.platform === 'darwin' ? '@loader_path' : '$ORIGIN';
  const search = [`-L${libraries}`, `-Wl,-rpath,${addonFolder}/../../libraries`];
  const copies = new Map(Object.entries(recipe.carried).map(([original, copy]) => [original, join(root, copy)]));
  return [...search, ...recipe.link.map((word) => copies.get(word) ?? word)];
}

async function main() {
  mkdirSync(work, { recursive: true });
  const fortran = compiler('free');
  const answer = await run([...fortran, ...BINDING_HEADER_QUERY]).catch(() => ({ stdout: '' }));
  const header = bindingHeader(fortran[0], answer.stdout);
  if (!header) throw new Error(`${fortran[0]} has no ISO_Fortran_binding.h: gfortran 10 or later is needed`);
  copyFileSync(header, join(work, 'ISO_Fortran_binding.h'));

  const objects = await compileAll(recipe.steps.filter((step) => !(step.runtime && step.compiler === 'c')));
  const runtime = await fortranLibraries(objects[0]);
  writeFileSync(join(work, 'runtime.rsp'), responseFile(flagsOf('C runtime', [work])));
  writeFileSync(join(work, 'link.rsp'), responseFile([...objects, ...linkArguments(), ...runtime]));
}

main().catch((error) => {
  console.error(error.stderr || error.message);
  process.exitCode = 1;
});
