// Each contender builds the kernels, and gives the `command` and `env` of its timer, and its `version`.
import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { execa } from 'execa';
import { CACHE, cached, digest, FLAGS, fbindOf, inBench } from '../tools.mjs';
import { pythonWith } from './python.mjs';

const require = createRequire(import.meta.url);
const KERNELS = ['values', 'callbacks', 'objects', 'generics', 'threads'].map((name) => inBench(`kernels/${name}.f90`));
const [VALUES, CALLBACKS, OBJECTS, , THREADS] = KERNELS;
const F2PY_FLAGS = [`--opt=${FLAGS.join(' ')}`, `--f90flags=${FLAGS.join(' ')}`];
/** On a busy machine, V8's other threads would keep the measured one waiting. */
const V8_FLAGS = ['--expose-gc', '--no-concurrent-recompilation', '--no-parallel-scavenge'];

const printed = async (program, ...args) => (await execa(program, args)).stdout;
const onNode = (module, ...flags) => [process.execPath, ...V8_FLAGS, ...flags, inBench('timers/node.mjs'), module];
const onPython = (folder, imports) => ['python', inBench('timers/python.py'), folder, imports];

/** The folder in which the commands have run. They run again when they, a file that they name or a version changes. */
async function built(name, commands, { env, version } = {}) {
  const words = commands.flat().map((word) => (word.startsWith(inBench('.')) ? readFileSync(word, 'utf8') : word));
  return cached(`${name}-${digest(version, await printed('gfortran', '--version'), ...words)}`, async (cwd) => {
    mkdirSync(cwd);
    for (const [program, ...args] of commands) await execa(program, args, { cwd, env });
  });
}

/** All kernels are in one package, as a library's are, so that they share one runtime. */
async function byFbind({ checkout, profile }, name, ...flags) {
  const [node, fbind] = fbindOf(checkout);
  const help = await printed(node, fbind, '--help');
  for (const flag of flags) if (!help.includes(flag.split('=')[0])) throw new Error(`this fbind has no ${flag}`);
  const folder = join(CACHE, `${name}-${digest(checkout)}`);
  await execa(node, [fbind, '-m', 'kernels', '-o', folder, ...KERNELS, '-llapack', ...flags]);
  return { command: onNode(folder, ...(profile ? ['--cpu-prof', `--cpu-prof-name=${name}.cpuprofile`] : [])) };
}

async function instances(options) {
  const { command } = await byFbind({ ...options, profile: false }, 'fbind');
  return { command: onNode(inBench('contenders/instances.mjs')), env: { KERNELS: command.at(-1) } };
}

async function loops({ checkout }, target) {
  const [[node, fbind], folder] = [fbindOf(checkout), join(CACHE, `loops-${target}-${digest(checkout)}`)];
  await execa(node, [fbind, '-m', 'loops', '-o', folder, inBench('kernels/loops.f90'), `--target=${target}`]);
  return { command: onNode(folder), ...(target === 'wasm' && { version: 'flang 19' }) };
}

async function f2py() {
  const python = await pythonWith('numpy');
  const build = ['python', '-m', 'numpy.f2py', '-c', ...F2PY_FLAGS];
  const commands = [
    [...build, '-m', 'values', VALUES, '-llapack'],
    [...build, inBench('contenders/callbacks.pyf'), CALLBACKS],
  ];
  const folder = await built('by-f2py', commands, python);
  // It is to call the LAPACK that fbind does, and not its environment's.
  const libraries = await Promise.all(
    ['blas', 'lapack'].map((name) => printed('cc', `-print-file-name=lib${name}.so`)),
  );
  return {
    command: onPython(folder, 'from values import *; from callbacks import *; globals().update(vars(modern))'),
    env: { ...python.env, LD_PRELOAD: libraries.join(' ') },
    version: `the f2py of NumPy ${python.version}`,
  };
}

async function f90wrap() {
  const python = await pythonWith('f90wrap');
  const commands = [
    ['f90wrap', '-m', 'wrapped', '-k', inBench('contenders/kinds.json'), OBJECTS],
    ['f2py-f90wrap', '-c', ...F2PY_FLAGS, '-m', '_wrapped', OBJECTS, 'f90wrap_objects.f90'],
  ];
  const folder = await built('by-f90wrap', commands, python);
  const imports = 'from wrapped import objects as o; point, layer, gap = o.point, o.layer, o.gap';
  return { command: onPython(folder, imports), env: python.env, version: `f90wrap ${python.version}` };
}

const SHARED_LIBRARY = ['gfortran', ...FLAGS, '-fPIC', '-shared', VALUES, CALLBACKS, THREADS, '-llapack'];

async function koffi() {
  const folder = await built('library', [[...SHARED_LIBRARY, '-o', 'kernels.so']]);
  return {
    command: onNode(inBench('contenders/koffi.mjs')),
    env: { KERNELS: join(folder, 'kernels.so') },
    version: `koffi ${require('koffi').version}`,
  };
}

async function addon(name, command) {
  const headers = `-I${require('node-api-headers').include_dir}`;
  const folder = await built(name, [[...command, inBench(`contenders/${name}.c`), headers, '-o', 'addon.node']]);
  return { command: onNode(join(folder, 'addon.node')) };
}

/** One with `like` warms that contender's rows too, so that V8 has seen as much in both. */
export const CONTENDERS = {
  fbind: { prepare: (options) => byFbind(options, 'fbind') },
  pooled: { prepare: (options) => byFbind(options, 'pooled', '--pool-results'), like: 'fbind' },
  // A process of its own, so that other rows show a package that has made no asynchronous call.
  threaded: { prepare: (options) => byFbind({ ...options, profile: false }, 'fbind') },
  // For rows that would slow the others: by detaching a buffer, or by leaving a large heap.
  apart: { prepare: (options) => byFbind({ ...options, profile: false }, 'fbind'), like: 'fbind' },
  instances: { prepare: instances },
  wasm: { prepare: (options) => loops(options, 'wasm') },
  native: { prepare: (options) => loops(options, 'native') },
  f2py: { prepare: f2py },
  f90wrap: { prepare: f90wrap },
  koffi: { prepare: koffi },
  'Node-API': { prepare: () => addon('plain', SHARED_LIBRARY) },
  bare: { prepare: () => addon('bare', SHARED_LIBRARY) },
  engine: { prepare: () => addon('engine', ['cc', '-O3', '-fPIC', '-shared']) },
};
