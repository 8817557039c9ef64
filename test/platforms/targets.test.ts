// Packages for other machines, built on Linux for x86-64 with the toolchains that `npm test` installs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toolchainFolder } from '../../dist/build/targets/private.js';
import { targetNamed } from '../../dist/build/targets/targets.js';
import { CUBE, Project, ROOT } from '../support/project.js';

const KINDS = `module kinds
  use iso_c_binding
contains
  integer(c_long) function twice(k)
    integer(c_long), intent(in) :: k
    twice = 2*k
  end function
  function shown(n)
    integer, intent(in) :: n
    character(4) :: shown
    integer, allocatable :: work(:)
    allocate(work(n))
    if (n == 0) open (9, file='missing.txt', status='old')
    write (shown, '(i4.4)') size(work)
  end function
end module
`;

const TYPES = `import { twice } from './package/index.js';
const either: number | bigint = twice(1);
// @ts-expect-error It is a number on Windows.
const big: bigint = twice(1);
// @ts-expect-error It is a bigint elsewhere.
const small: number = twice(1);
`;

const filesBelow = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));

test.each([
  ['linux-x46', 2, "did you mean 'linux-x64'?"],
  ['darwin-arm64', 1, 'fbind workflow'],
  ['linux-arm64 --no-compile', 2, 'cannot go with --no-compile'],
])('--target %s is refused before anything is written', async (target, status, advice) => {
  const project = new Project({ 'cube.f90': CUBE });
  const ran = await project.fbind(`-m m cube.f90 --target ${target}`);
  expect([ran.status, ran.stderr]).toEqual([status, expect.stringContaining(advice)]);
  expect(existsSync(project.path('m'))).toBe(false);
});

test("kinds are the target's own, and no program is run for them", async () => {
  const project = new Project({
    'kinds.f90': 'subroutine s(x)\n  use iso_c_binding\n  real(c_long_double) :: x\nend\n',
  });
  const dumps = await Promise.all(
    ['linux-x64', 'linux-arm64'].map((target) => project.build(`--dump-tree kinds.f90 --target ${target}`)),
  );
  expect(dumps.map(({ stdout }) => /real\((\d+)\)/.exec(stdout)?.[1])).toEqual(['10', '16']);
});

describe('a package for other machines', () => {
  test('is merged from two folders, names neither, and runs on glibc 2.28 and beside another libgfortran', async () => {
    const project = new Project({
      'one/kinds.f90': KINDS,
      'two/kinds.f90': KINDS.replaceAll('\n', '\r\n'),
      'types.mts': TYPES,
    });
    const build = (machine: string, flags: string): Promise<string> =>
      project
        .spawn(['fbind', '-m', 'm', project.path(`${machine}/kinds.f90`), ...flags.split(' ')], {}, machine)
        .then(({ status, stderr }) => (status === 0 ? stderr : Promise.reject(new Error(stderr))));
    await build('two', '--target win32-x64');
    await build('one', '--target linux-x64');
    cpSync(project.path('two/m/prebuilds'), project.path('one/m/prebuilds'), { recursive: true });
    expect(await build('one', '--target linux-x64')).toMatch(/wrappers of their own .*'twice' differ/);

    await project.exec(['tar', 'xzf', await project.exec(['npm', 'pack', './one/m', '--silent'])]);
    const manifest = JSON.parse(project.read('package/package.json'));
    expect([manifest.scripts, manifest.gypfile]).toEqual([{}, false]);
    expect(readdirSync(project.path('package/prebuilds/win32-x64'))).toEqual(['m.node']);
    const traces = [project.dir, ROOT, `${homedir()}/`, 'x86_64-conda-linux-gnu-', 'conda-forge gcc'];
    const telling = filesBelow(project.path('package')).filter((file) =>
      traces.some((trace) => readFileSync(file).includes(trace)),
    );
    expect(telling).toEqual([]);
    await project.exec(['tsc', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'esnext', 'types.mts']);

    const toolchain = toolchainFolder(targetNamed('linux-x64'));
    const glibc = join(toolchain, 'x86_64-conda-linux-gnu/sysroot/lib64');
    const oldNode = [`${glibc}/ld-linux-x86-64.so.2`, '--library-path', `${glibc}:${toolchain}/lib`, process.execPath];
    const report =
      "[process.report.getReport().header.glibcVersionRuntime, typeof require('./package').twice(2)].join()";
    expect(await project.exec([...oldNode, '-p', report])).toBe('2.28,bigint');
    const segments = await project.exec(['readelf', '-lW', ...filesBelow(project.path('package/prebuilds/linux-x64'))]);
    expect(new Set(segments.match(/(?<=GNU_STACK.*) RW./g))).toEqual(new Set([' RW ']));

    // The system's compiler is another version.
    expect(await build('two', '--prebuild -o other --arch=-march=native')).toContain('may crash on any processor');
    const use = (folder: string): string =>
      `((m) => { try { m.shown(0) } catch ({ code }) { return m.shown(7) + code } })(require('./${folder}'))`;
    const copies = 'process.report.getReport().sharedObjects.filter((path) => /libgfortran/.test(path)).length';
    for (const order of [
      ['package', 'two/other'],
      ['two/other', 'package'],
    ]) {
      const calls = [...order, ...order].map(use);
      expect(await project.exec(['node', '-p', `[${calls}, ${copies}].join()`])).toBe('0007IO,0007IO,0007IO,0007IO,2');
    }
  });

  test("keeps another target's binary, says when that is stale, and never gives it to musl", async () => {
    const project = new Project({ 'cube.f90': CUBE, 'musl-node': '\x7fELF/lib/ld-musl-x86_64.so.1\0' });
    await project.build('-m m cube.f90 --target linux-x64');
    const onMusl = await project.spawn(['node', '-e', "process.execPath = 'musl-node'; require('./m')"]);
    expect(onMusl.stderr).toContain('has no binary for linux-x64-musl');

    expect((await project.build('-m m cube.f90 --target linux-arm64')).stderr).not.toContain('warning');
    expect(await project.evaluate('m.cube(2)')).toBe('8');
    project.write({ 'cube.f90': CUBE.replace('**3', '**4') });
    expect((await project.build('-m m cube.f90 --no-compile')).stderr).toContain(
      'the binary for linux-x64 is from other sources',
    );
    expect(readdirSync(project.path('m/prebuilds'))).toEqual(['linux-arm64', 'linux-x64']);
    // The stale binary is passed over, and the sources are built.
    expect(await project.evaluate('m.cube(2)')).toBe('16');
  });

  test("has a compiler's error at the user's own line, wherever the source is", async () => {
    const project = new Project({
      'src/a.f90': "subroutine s()\n  integer :: n\n  n = 'text'\nend\n",
      'build/.keep': '',
    });
    const source = project.path('src/a.f90');
    const { stderr } = await project.spawn(
      ['fbind', '-m', 'm', source, '--target', 'linux-x64,win32-x64'],
      {},
      'build',
    );
    expect(stderr).toContain('the build for linux-x64 failed');
    expect(stderr).toMatch(/src\/a\.f90:3:/);
  });
});

test("`toolchain native` makes ordinary builds use the private compiler, which has none of the system's libraries", async () => {
  const version = 'character(80) function version()\n  use iso_fortran_env\n  version = compiler_version()\nend\n';
  const project = new Project({ 'a.f90': version, 'toolchains/linux-x64/.keep': '' });
  const installed = toolchainFolder(targetNamed('linux-x64'));
  symlinkSync(join(installed, 'bin'), project.path('toolchains/linux-x64/bin'));
  const env = { FBIND_TOOLCHAIN_DIR: project.path('toolchains') };
  await project.exec(['fbind', 'toolchain', 'native'], env);
  await project.exec(['fbind', '-m', 'm', 'a.f90'], env);
  const own = await project.exec([join(installed, 'bin/x86_64-conda-linux-gnu-gfortran'), '-dumpfullversion']);
  expect(await project.evaluate('m.version()')).toBe(`GCC version ${own}`);
  const { stderr } = await project.spawn(['fbind', '-m', 'm', 'a.f90', '-llapack'], env);
  expect(stderr).toContain("does not take this machine's libraries");
});

test('doctor lists the targets that this machine can build', async () => {
  const { stdout } = await new Project().fbind('doctor');
  expect(stdout).toMatch(/^ok +target linux-arm64 +GNU Fortran/m);
  expect(stdout).toMatch(/^absent +target darwin-arm64 .*fbind workflow/m);
});

test('a toolchain is announced with its size, and an interrupted install leaves none', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  const env = { FBIND_TOOLCHAIN_DIR: project.path('toolchains') };
  const args = [join(ROOT, 'bin/fbind.js'), 'toolchain', 'linux-arm64'];
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(child, 'exit');
  const [said] = await once(child.stderr, 'data');
  child.kill('SIGINT');
  await ended;
  expect(String(said)).toMatch(/^Fetching \d+ packages from conda-forge, [\d.]+ MB in all/);
  expect(readdirSync(env.FBIND_TOOLCHAIN_DIR)).toEqual([]);
});
