// Prepares a checkout for `npm start`, `npm test` and the rest: npm packages, system tools, and dist/.
// Usage: node scripts/setup.mjs start|test|memory|bench|win32-x64|linux-arm64
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findExecutable } from '../templates/install/toolchain.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const succeeds = (program, ...args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;
const program = (name) => () => findExecutable(name) !== undefined;
const hasLapack = () =>
  ['so', 'dylib'].some((extension) => {
    const { stdout } = spawnSync('cc', [`-print-file-name=liblapack.${extension}`], { encoding: 'utf8' });
    return stdout?.startsWith('/') || process.platform === 'darwin';
  });
const F2PY_CHECK = "import numpy.f2py, os, sysconfig; os.stat(sysconfig.get_path('include') + '/Python.h')";

/** For each tool: how to tell that it is there, and its packages in Debian and wherever they differ. */
const TOOLS = {
  cc: { present: program('cc'), apt: 'gcc libc6-dev', dnf: 'gcc', pacman: 'gcc', apk: 'build-base', brew: 'gcc' },
  gfortran: { present: program('gfortran'), apt: 'gfortran', dnf: 'gcc-gfortran', pacman: 'gcc-fortran', brew: 'gcc' },
  'c++': { present: program('c++'), apt: 'g++', dnf: 'gcc-c++', pacman: 'gcc', brew: 'gcc' },
  make: { present: program('make'), apt: 'make' },
  python: { present: program('python3'), apt: 'python3', pacman: 'python' },
  lapack: { present: hasLapack, apt: 'liblapack-dev', dnf: 'lapack-devel', pacman: 'lapack', apk: 'lapack-dev' },
  mpi: {
    present: program('mpif90'),
    apt: 'libopenmpi-dev openmpi-bin',
    dnf: 'openmpi-devel',
    pacman: 'openmpi',
    apk: 'openmpi-dev',
    brew: 'open-mpi',
  },
  // Its test is skipped on the systems that have no package of it.
  coarrays: { present: program('caf'), apt: 'libcoarrays-openmpi-dev', dnf: '', pacman: '', apk: '', brew: '' },
  chromium: {
    present: () => ['chromium', 'chromium-browser', 'google-chrome'].some(findExecutable),
    apt: 'chromium',
  },
  mingw: {
    present: program('x86_64-w64-mingw32-gfortran'),
    apt: 'gfortran-mingw-w64-x86-64',
    dnf: 'mingw64-gcc-gfortran',
    pacman: 'mingw-w64-gcc',
    apk: '',
    brew: 'mingw-w64',
  },
  // Elsewhere `fbind toolchain wasm` says what to install.
  llvm: {
    present: program('flang-new-19'),
    apt: 'flang-19 clang-19 lld-19 wasi-libc libclang-rt-19-dev-wasm32 libc++-19-dev-wasm32',
    dnf: '',
    pacman: '',
    apk: '',
    brew: '',
  },
  fypp: { present: program('fypp'), apt: 'fypp', dnf: 'python3-fypp' },
  cmake: { present: program('cmake'), apt: 'cmake' },
  meson: { present: program('meson'), apt: 'meson' },
  ninja: { present: program('ninja'), apt: 'ninja-build', pacman: 'ninja', apk: 'samurai', brew: 'ninja' },
  pkgConfig: { present: program('pkg-config'), apt: 'pkg-config', dnf: 'pkgconf', pacman: 'pkgconf', apk: 'pkgconf' },
  f2py: {
    present: () => ['/usr/bin/python3', 'python3'].some((python) => succeeds(python, '-c', F2PY_CHECK)),
    apt: 'python3-numpy python3-dev python3-setuptools',
    dnf: 'python3-numpy-f2py python3-devel',
    pacman: 'python-numpy',
    apk: 'py3-numpy-f2py py3-numpy-dev python3-dev',
    brew: 'numpy',
  },
};

/** What builds for another platform, and runs its Node. Only Debian's packages are known to do. */
const EMULATION = {
  wine: { present: () => existsSync('/usr/lib/wine/wine64'), apt: 'wine wine64' },
  qemu: { present: program('qemu-aarch64'), apt: 'qemu-user' },
  mmdebstrap: { present: program('mmdebstrap'), apt: 'mmdebstrap debian-archive-keyring' },
};

const NEEDS = {
  start: ['cc', 'gfortran'],
  test: Object.keys(TOOLS).filter((tool) => !['wine', 'qemu', 'mmdebstrap'].includes(tool)),
  memory: ['cc', 'gfortran', 'lapack'],
  'win32-x64': ['cc', 'gfortran', 'mingw', 'wine'],
  'linux-arm64': ['cc', 'gfortran', 'qemu', 'mmdebstrap'],
  bench: ['cc', 'gfortran', 'lapack'],
};

const MANAGERS = [
  { key: 'apt', refresh: ['apt-get', 'update'], install: ['apt-get', 'install', '-y', '--no-install-recommends'] },
  { key: 'dnf', install: ['dnf', 'install', '-y'] },
  { key: 'pacman', install: ['pacman', '-S', '--needed', '--noconfirm'] },
  { key: 'apk', install: ['apk', 'add'] },
  { key: 'brew', install: ['brew', 'install'], asUser: true },
];

function stop(message) {
  console.error(`setup: ${message}`);
  process.exit(1);
}

function run([name, ...args]) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(name, args, { stdio: 'inherit', env }).status === 0;
}

function installSystemTools(needed) {
  const known = { ...TOOLS, ...EMULATION };
  const missing = needed.filter((tool) => !known[tool].present());
  if (missing.length === 0) return;
  const manager = MANAGERS.find(({ install }) => findExecutable(install[0]));
  if (!manager) stop(`please install ${missing.join(', ')}; no package manager that this script knows is here`);
  const packages = new Set(missing.flatMap((tool) => (known[tool][manager.key] ?? known[tool].apt).split(' ')));
  packages.delete('');
  if (packages.size === 0) return;
  const sudo = manager.asUser || process.getuid() === 0 ? [] : ['sudo'];
  const command = [...sudo, ...manager.install, ...packages];
  console.error(`setup: this needs ${missing.join(', ')}, so it now runs: ${command.join(' ')}`);
  // One repository that cannot be reached need not stop the install.
  if (manager.refresh) run([...sudo, ...manager.refresh]);
  if (!run(command)) stop('that failed; please install them yourself and try again');
}

function hasNpmPackages() {
  const installed = 'node_modules/.package-lock.json';
  if (!existsSync(installed)) return false;
  const [wanted, present] = ['package-lock.json', installed].map((file) => JSON.parse(readFileSync(file)).packages);
  return Object.entries(wanted).every(
    ([path, { version, optional }]) => !path || optional || present[path]?.version === version,
  );
}

function isBuilt() {
  const sources = ['src', 'templates/runtime'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
  );
  const built = statSync('dist/grammar/LICENSE', { throwIfNoEntry: false })?.ctimeMs ?? 0;
  return sources.every((file) => statSync(file).ctimeMs < built);
}

const needs = NEEDS[process.argv[2]] ?? stop(`say what to set up for: ${Object.keys(NEEDS).join(', ')}`);
// Windows has no package manager to count on, so fbind installs its own compiler there.
const isWindows = process.platform === 'win32';
if (!isWindows) installSystemTools(needs);
if (!hasNpmPackages()) {
  console.error('setup: installing the npm packages');
  const npm = process.env.npm_execpath?.endsWith('npm-cli.js') ? [process.execPath, process.env.npm_execpath] : ['npm'];
  if (!run([...npm, 'ci', '--include=dev', '--no-audit', '--no-fund'])) stop('npm ci failed');
}
if (!isBuilt() && !run([process.execPath, 'scripts/build.mjs'])) stop('the build failed');
const lacksCompiler = isWindows && !TOOLS.gfortran.present();
const toolchain = lacksCompiler ? 'native' : process.argv[2] === 'linux-arm64' && 'linux-arm64';
if (toolchain && !run([process.execPath, 'bin/fbind.js', 'toolchain', toolchain])) stop('there is no compiler');
if (['test', 'bench'].includes(process.argv[2]) && !run([process.execPath, 'bin/fbind.js', 'toolchain', 'wasm'])) {
  console.error('setup: there is no toolchain for WebAssembly, so what needs it will fail');
}
if (process.argv[2] === 'test' && process.platform === 'linux') {
  for (const script of [['bin/fbind.js', 'toolchain', 'linux-x64', 'linux-arm64'], ['scripts/actionlint.mjs']]) {
    if (!run([process.execPath, ...script]))
      console.error(`setup: ${script.join(' ')} failed, and so will what needs it`);
  }
}
