// What only Windows has. `npm run test:target -- win32-x64` runs this under Wine.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { load, root, run, scratchFile, scratchFolder, script, wrap } from '../support/helpers.js';
import { runOnHost } from './requests.mjs';

test('two packages that share a DLL each catch their own errors, and see its memory go', async () => {
  const folder = scratchFolder();
  const source = join(root, 'fixtures/errors/library.f90');
  await runOnHost(['x86_64-w64-mingw32-gfortran-posix', '-shared', source, '-o', 'shared.dll'], folder);
  const build = async () => (await wrap(source, '--prebuilt', `-I${folder}`, join(folder, 'shared.dll'))).m;
  const [first, second] = [await build(), await build()];
  for (const each of [first, second, first]) {
    expect(() => each.halt(1)).toThrow(each.FortranError);
    expect(() => each.halt(0)).toThrow(each.FortranError);
    each.refill(2);
    const { store } = each.library;
    (each === first ? second : first).refill(2);
    expect(store.length).toBe(0);
  }
});

describe('fbind itself', () => {
  const cwd = join(scratchFolder(), 'with blank');
  const write = (file, text) => {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), text.replaceAll('\n', '\r\n'));
  };
  const forwarded = (compiler) => `"${process.execPath}" "${join(root, 'test/emulated/forward.mjs')}" ${compiler}`;
  const env = { ...process.env, FC: forwarded('gfortran'), CC: forwarded('gcc'), FBIND_CACHE_DIR: join(cwd, 'cache') };
  const fbind = (...args) => run(process.execPath, [join(root, 'bin/fbind.js'), ...args], { cwd, env });
  const scaled = (body) =>
    `#include "factor.h"\ninteger function scaled(n)\n  integer, intent(in) :: n\n  scaled = ${body}\nend\n`;
  write('include/factor.h', '#define FACTOR 3\n');

  test('builds from paths and line ends of its own, and again while the addon is loaded', async () => {
    write('src/scaled.F90', scaled('FACTOR * n'));
    await fbind('-m', 'm', 'src\\scaled.F90', '-Iinclude');
    expect(load(join(cwd, 'm')).scaled(2)).toBe(6);
    const [staged] = readdirSync(join(cwd, 'm/fortran'), { recursive: true }).filter((file) => /\.f90$/i.test(file));
    expect(readFileSync(join(cwd, 'm/fortran', staged), 'utf8')).not.toMatch(/[\r\\]/);
    write('src/scaled.F90', scaled('FACTOR + n'));
    await fbind('-m', 'm', 'src\\scaled.F90', '-Iinclude');
    expect((await run(process.execPath, ['-p', 'require("./m").scaled(2)'], { cwd })).stdout).toBe('5\n');
  });

  test("shows the compiler's error at its place", async () => {
    write('src/wrong.F90', scaled("'text'"));
    await expect(fbind('-m', 'wrong', 'src\\wrong.F90', '-Iinclude')).rejects.toThrow(
      /src[\\/]wrong\.F90:4:\d+: error: .*\n.*scaled = 'text'/,
    );
  });
});

test('what calls missing code is left out, and the rest is built', async () => {
  const source = scratchFile(
    'partial.f90',
    `subroutine good(x)
  real(8), intent(inout) :: x
  x = x + 1
end
integer function also_good()
  also_good = 1
end
subroutine bad
  external lost
  call take(lost)
end
subroutine worse
  call bad
end
subroutine take(f)
  external f
  call f
end
`,
  );
  const { m } = await wrap(source);
  expect([m.good(1), m.also_good(), 'bad' in m, 'worse' in m]).toEqual([2, 1, false, false]);
});

test('an instance that is busy does not outlive its parent, nor does its folder', async () => {
  const { dir } = await wrap(scratchFile('spin.f90', 'subroutine spin\n  do\n    call sleep(1)\n  end do\nend\n'));
  const temporary = scratchFolder();
  const code = `require(${JSON.stringify(join(dir, 'instance.js'))}).createInstance({ files: { 'a/b': 'c' } }).then((own) => {
    own.exports.spin();
    setTimeout(() => (console.log(require('fs').readdirSync(process.env.TEMP).length), process.exit()), 500);
  })`;
  expect((await script(dir, code, { env: { ...process.env, TEMP: temporary } })).stdout).toBe('1\n');
  for (let tries = 0; tries < 600 && readdirSync(temporary).length > 0; tries++) await sleep(100);
  expect(readdirSync(temporary)).toEqual([]);
});
