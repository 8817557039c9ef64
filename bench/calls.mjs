// What a call costs through fbind, f2py, koffi, a plain addon and from Fortran, with the same kernels and flags.
import { execa } from 'execa';
import { nodeApiIncludeDir } from '../dist/index.js';
import { FBIND, FLAGS, findPython, inBench } from './tools.mjs';

const ROUNDS = 6;
/** The speed of memory differs by a tenth and more between processes, which is far more than the goal allows. */
const LARGE_ROUNDS = 30;
const OPT = `--opt=${FLAGS.join(' ')}`;
const [KERNELS, OBJECTS, LONG] = ['kernels', 'objects', 'long'].map((name) => inBench(`kernels/${name}.f90`));

const runIn =
  (folder) =>
  ([program, ...args], env) =>
    execa(program, args, { cwd: folder, env });

async function buildForNode(run) {
  await run([...FBIND, '-m', 'by_fbind', KERNELS, OBJECTS, LONG]);
  await run(['gfortran', ...FLAGS, '-fPIC', '-shared', KERNELS, LONG, '-o', 'kernels.so']);
}

/** For each piece of work, each contender's least figure. They alternate, so that a busy spell hits them alike. */
async function race(run, commands, rounds = ROUNDS) {
  const figures = {};
  for (let round = 0; round < rounds; round++) {
    for (const [contender, command] of Object.entries(commands)) {
      for (const [work, figure] of Object.entries(JSON.parse((await run(command)).stdout))) {
        figures[work] ??= {};
        figures[work][contender] = Math.min(figure, figures[work][contender] ?? figure);
      }
    }
  }
  return figures;
}

function onNode(script, folder, contenders) {
  const command = (contender) => [process.execPath, inBench(`contenders/${script}`), folder, contender];
  return Object.fromEntries(contenders.map((contender) => [contender, command(contender)]));
}

export async function measureCalls(folder) {
  const run = runIn(folder);
  const python = await findPython();
  await buildForNode(run);
  await run([python, '-m', 'numpy.f2py', '-c', inBench('contenders/kernels.pyf'), KERNELS, OPT, '--noarch']);
  await run(['gfortran', ...FLAGS, '-fPIC', '-c', KERNELS]);
  await run(['gfortran', ...FLAGS, inBench('contenders/driver.f90'), 'kernels.o', '-o', 'driver']);
  const addon = [inBench('contenders/plain.c'), 'kernels.o', '-lgfortran', '-o', 'plain.node'];
  await run(['cc', '-O3', '-fPIC', '-shared', `-I${nodeApiIncludeDir()}`, ...addon]);

  const contenders = (script, part) => ({
    ...onNode(script, folder, ['fbind', 'koffi', 'Node-API']),
    f2py: [python, inBench('contenders/numpy_f2py.py'), folder, part],
    Fortran: ['./driver'],
  });
  const short = await race(run, contenders('node-calls.mjs', 'short'));
  const { inPlace, rowMajor, addedBytes } = await race(run, contenders('node-large.mjs', 'large'), LARGE_ROUNDS);
  const figures = { ...short, inPlace, rowMajor, addedBytes };
  const row = (work, key, limits) => ({ work, unit: 'ns', figures: figures[key], limits });
  const besideScalars = (work, key) => ({
    work,
    unit: 'ns',
    figures: { ...figures[key], 'two scalars': figures.scalars.fbind },
    limits: { 'two scalars': 2 },
  });
  return [
    row('two scalars', 'scalars', { f2py: 0.5, koffi: 1, 'Node-API': 1 }),
    row('dot product of 8', 'dot', { f2py: 0.5, koffi: 1, 'Node-API': 1 }),
    row('8 in, a new 8 out', 'newArray', { f2py: 0.6 }),
    row("1,000 in, 1,000 out into the caller's buffer", 'intoBuffer', { f2py: 1 }),
    row('scalar callback', 'callback', { f2py: 1 }),
    row('callback with two arrays of 8', 'arrayCallback', { f2py: 1 }),
    row('10 million elements in place', 'inPlace', { Fortran: 1.03 }),
    row('row-major 2,000 x 2,000, converted', 'rowMajor', { f2py: 1 }),
    besideScalars('a method call', 'method'),
    besideScalars('reading a scalar component', 'component'),
    {
      work: 'memory added by 10 million elements in place',
      unit: 'bytes',
      figures: { fbind: figures.addedBytes.fbind, 'the array': 8e7 },
      limits: { 'the array': 0.01 },
    },
  ];
}

export async function measureAsync(folder) {
  const run = runIn(folder);
  await buildForNode(run);
  const { empty, one, two, delay } = await race(run, onNode('node-async.mjs', folder, ['fbind', 'koffi']));
  const row = (work, fbind, peer, figure, limit) => ({
    work,
    unit: 'ns',
    figures: { fbind, [peer]: figure },
    limits: { [peer]: limit },
  });
  return [
    row('an empty asynchronous call', empty.fbind, 'koffi', empty.koffi, 2),
    row('two threadsafe calls of 200 ms at once', two.fbind, 'one call', one.fbind, 1.25),
    row("the event loop's longest delay during such a call", delay.fbind, 'the limit', 1e7, 1),
  ];
}
