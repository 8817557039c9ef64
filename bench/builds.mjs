// How long building and loading take, beside f2py, the bare compiler and Node's own start.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { pythonWith } from './contenders/python.mjs';
import { FLAGS, fbindOf } from './tools.mjs';

/** These can triple the time that Node takes to start, which would flatter the ratios to it. */
const PLAIN_START = { NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };
const NODE_START = [process.execPath, '-e', '0'];

/** A routine of the size and kind that numerical libraries are made of: one step of a weighted relaxation. */
function routine(number) {
  return `!> Relaxes x towards the solution of a x = b, variant ${number}.
subroutine relax${number}(n, a, lda, b, x, weight, sweeps, residual)
  implicit none
  integer, intent(in) :: n, lda, sweeps
  real(8), intent(in) :: a(lda, n), b(n), weight
  real(8), intent(inout) :: x(n)
  real(8), intent(out) :: residual
  real(8) :: r(n)
  integer :: i, j, sweep
  do sweep = 1, sweeps
    r = b
    do j = 1, n
      do i = 1, n
        r(i) = r(i) - a(i, j)*x(j)
      end do
    end do
    do i = 1, n
      if (abs(a(i, i)) > ${number}d-30) x(i) = x(i) + weight*r(i)/a(i, i)
    end do
  end do
  residual = sqrt(sum(r**2))/${number}
end subroutine
`;
}

/** Writes `routines` routines into `files` files, and gives their paths. */
function writeLibrary(root, name, routines, files) {
  mkdirSync(join(root, name));
  return Array.from({ length: files }, (_, file) => {
    const path = join(root, name, `part${file}.f90`);
    const each = routines / files;
    writeFileSync(path, Array.from({ length: each }, (_, i) => routine(file * each + i + 1)).join('\n'));
    return path;
  });
}

/** The least nanoseconds that each piece of work takes. They alternate, so that a busy spell hits them alike. */
async function fastest(rounds, ...works) {
  const best = works.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    for (const [i, work] of works.entries()) {
      const start = performance.now();
      await work(round);
      best[i] = Math.min(best[i], (performance.now() - start) * 1e6);
    }
  }
  return best;
}

export async function measureBuilds(root, { checkout, quick }) {
  const FBIND = fbindOf(checkout);
  const race = (rounds, ...works) => fastest(quick ? Math.ceil(rounds / 4) : rounds, ...works);
  const run = ([program, ...args], cache = 'cache', env = {}) =>
    execa(program, args, { cwd: root, env: { ...PLAIN_START, FBIND_CACHE_DIR: join(root, cache), ...env } });
  const python = await pythonWith('numpy').catch(({ message }) => console.log(`Not measured: f2py, since ${message}`));
  const f2py = (args) => (python ? [() => run(['python', '-m', 'numpy.f2py', ...args], 'cache', python.env)] : []);
  const rows = [];
  const row = (work, [fbind, figure], peer, unit = 'ns') =>
    rows.push({ work, unit, fbind, peer: figure && peer, figure });

  const small = writeLibrary(root, 'small', 1, 1);
  const buildSmall = (out) => [...FBIND, '-m', 'small', '-o', out, ...small];
  const [cold, warm, byF2py] = await race(
    3,
    (round) => run(buildSmall(`cold${round}`), `empty${round}`),
    (round) => run(buildSmall(`warm${round}`)),
    ...f2py(['-c', '-m', 'small_py', ...small]),
  );
  row('first build of a small file, empty cache', [cold, byF2py], 'f2py -c');
  row('first build of a small file', [warm, byF2py], 'f2py -c');
  const rebuild = await race(
    20,
    () => run(buildSmall('warm0')),
    () => run(NODE_START),
  );
  row('rebuild with no change', rebuild, 'node -e 0');

  const many = writeLibrary(root, 'many', 200, 200);
  const compileAlone = () => {
    const queue = [...many];
    const worker = async () => {
      while (queue.length > 0) await run(['gfortran', ...FLAGS, '-fPIC', '-c', queue.pop()]);
    };
    return Promise.all(Array.from({ length: availableParallelism() }, worker));
  };
  const first = await race(1, (round) => run([...FBIND, '-m', `many${round}`, ...many]), compileAlone);
  row('first build of 200 routines in 200 files', first, 'gfortran on all cores');
  const signatures = ['-m', 'many', '-h', 'many.pyf', '--overwrite-signature', ...many];
  row('-h on those files', await race(4, () => run([...FBIND, ...signatures]), ...f2py(signatures)), 'f2py -h');

  const large = writeLibrary(root, 'large', 2000, 20);
  // Linux and macOS count a process's peak memory in kilobytes, its worker threads included.
  const reportPeak =
    "import{writeFileSync as w}from'node:fs';process.on('exit',()=>w('peak',String(process.resourceUsage().maxRSS)))";
  const generate = (name, files) => [
    process.execPath,
    '--import',
    `data:text/javascript,${reportPeak}`,
    FBIND[1],
    '-m',
    name,
    '--no-compile',
    ...files,
  ];
  const [tenth, whole] = await race(
    1,
    () => run(generate('tenth', many)),
    () => run(generate('whole', large)),
  );
  row('generating 2,000 routines', [whole, tenth], 'fbind on 200');
  row('memory to generate 2,000 routines', [Number(readFileSync(join(root, 'peak'), 'utf8')) * 1024], '', 'bytes');

  await run([...FBIND, '-m', 'whole', '--noopt', ...large]);
  const importing = "import { relax1000 } from './whole/index.js';";
  writeFileSync(join(root, 'import.mjs'), importing);
  writeFileSync(join(root, 'call.mjs'), `${importing} relax1000([[2]], [4], [0], 1, 1);`);
  const [imported, called, required, bare] = await race(
    50,
    () => run([process.execPath, 'import.mjs']),
    () => run([process.execPath, 'call.mjs']),
    () => run([process.execPath, '-e', "require('./whole')"]),
    () => run(NODE_START),
  );
  row("loading 2,000 routines, beyond Node's start", [imported - bare, bare], 'node -e 0');
  row('the same, and calling one of them', [called - bare, bare], 'node -e 0');
  row('loading them by `require` in `node -e`', [required - bare, bare], 'node -e 0');
  return rows;
}
