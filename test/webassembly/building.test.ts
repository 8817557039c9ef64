// What a build for WebAssembly says and does about flags, libraries, C and its toolchain.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { withSourcePackages } from '../../dist/build/wasm/toolchain/apt.js';
import { editSources } from '../../dist/build/wasm/toolchain/runtime.js';
import { buildInto, root, run, scratchFile, scratchFolder, toolEnv, wrap } from '../support/helpers.js';

const TWICE = 'real function twice(x)\ntwice = 2*x\nend\n';
const failure = (files: string | string[], ...flags: string[]): Promise<string> =>
  wrap(files, '--target=wasm', ...flags).then(
    () => 'it was built',
    (error) => error.stderr,
  );

const callsC = (declarations: string): string => `integer(8) function from_c()
  use iso_c_binding
  interface
    integer(c_long) function negated(n) bind(c)
      import
      ${declarations} :: n
    end function
  end interface
  from_c = negated(5_c_long)
end
`;

describe('a package', async () => {
  const team = scratchFile(
    'team.f90',
    `integer function team()
      !$ use omp_lib
      team = -1
      !$omp parallel
      !$ team = 10*omp_get_num_threads() + omp_get_thread_num()
      !$omp end parallel
    end
    real function third()
      third = 1.0/3
    end
    subroutine needs_absent()
      call absent()
    end
    subroutine idle()
      print *, 'only in a procedure that is skipped'
    end`,
  );
  const c = scratchFile('negated.c', 'long negated(long n) { return -n; }\n');
  const continued = scratchFile(
    'continued.F90',
    `integer function total()\ntotal = 1 &\n#if 0\n${'+ 10 &\n'.repeat(20)}#endif\n+ 2\nend\n`,
  );
  const files = [team, continued, scratchFile('from_c.f90', callsC('integer(c_long), value')), c];
  const given = '--fflags=-fdefault-real-8 -Wall -ffree-line-length-none -march=native -fcheck=all';
  const flags = ['--target=wasm', '--openmp', given, '--skip=idle'];
  const { m, dir, log } = await wrap(files, ...flags);

  it("takes gfortran's flags, and says which have no effect", () => {
    expect(m.third()).toBe(1 / 3);
    expect(log.match(/\S+(?= has no effect)/g)).toEqual(['-fcheck=all']);
  });

  it('reads a statement that the preprocessor has cut', () => {
    expect(m.total()).toBe(3);
  });

  it('runs OpenMP on one thread', () => {
    expect(m.team()).toBe(10);
  });

  it("converts C's long where it is passed by value", () => {
    expect(BigInt(m.from_c())).toBe(-5n);
  });

  it('loses only what reaches a routine that nothing defines', () => {
    expect(log).toMatch(/needs_absent.*it needs 'absent'/);
    expect(m.needs_absent).toBeUndefined();
  });

  it('links only what is reached', () => {
    const binary = readFileSync(join(dir, 'm.wasm'), 'latin1');
    expect([binary.includes("nothing defines 'absent'"), binary.includes('is skipped')]).toEqual([false, false]);
  });

  it('packs the licences of what is linked', () => {
    expect(readFileSync(join(dir, 'licenses/llvm.txt'), 'utf8')).toContain('LLVM Exceptions');
    expect(readdirSync(join(dir, 'licenses'))).toContain('wasi-libc.txt');
    expect(JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8')).files.join()).toContain('licenses');
  });

  it('compiles again only what has changed', async () => {
    writeFileSync(team, readFileSync(team, 'utf8').replace('1.0/3', '1.0/4'));
    const again = await buildInto(dir, files, ...flags, '--verbose');
    expect(again.match(/(?<=sources\/fortran\/)\w+/g)).toEqual(['team']);
  });
});

describe('what cannot be built is said, with what to do', () => {
  it('a flag that changes what the code means', async () => {
    expect(await failure(scratchFile('a.f90', TWICE), '--fflags=-freal-4-real-8')).toContain(
      '-freal-4-real-8 changes what the code means',
    );
  });

  it('a system library', async () => {
    const source = scratchFile('a.f90', 'real function norm(x)\nreal x(3)\nnorm = snrm2(3, x, 1)\nend\n');
    expect(await failure(source, '-lblas')).toMatch(
      /-lblas cannot be linked into WebAssembly, and nothing else defines 'snrm2'\n.*library's sources/,
    );
  });

  it('MPI', async () => {
    expect(await failure(scratchFile('a.f90', 'subroutine s()\nuse mpi\nend\n'))).toContain('WebAssembly has no MPI');
  });

  it('C that shares a long in memory', async () => {
    const c = scratchFile('negated.c', '\nlong negated(long *n) { return -*n; }\n');
    expect(await failure([scratchFile('a.f90', callsC('integer(c_long)')), c])).toMatch(
      /negated\.c:2:1: error: 'negated' shares a long with Fortran.*use int64_t/s,
    );
  });

  it('code that only gfortran accepts, at its line', async () => {
    const old = scratchFile('old.f', '      subroutine s\n      common /pool/ w(1)\n      w(2) = 1\n      end\n');
    expect(await failure(old)).toMatch(/old\.f:3:\d+: error: Subscript 2.*gfortran accepts this file/s);
    const wrong = await failure(scratchFile('wrong.f90', 'subroutine s(i)\ni = .true. + 1\nend\n'));
    expect([/wrong\.f90:2:\d+: error/.test(wrong), wrong.includes('gfortran accepts')]).toEqual([true, false]);
  });

  it('another version of LLVM', async () => {
    const flang = join(scratchFolder(), 'flang-new');
    writeFileSync(flang, '#!/bin/sh\necho "flang version 22.1.0"\n', { mode: 0o755 });
    expect(await failure(scratchFile('a.f90', TWICE), `--f90exec=${flang}`)).toMatch(
      /needs flang 19, and .* is flang version 22\.1\.0.*fbind toolchain wasm/s,
    );
  });
});

describe('the toolchain', () => {
  const fbind = (env: object, ...words: string[]) =>
    run(process.execPath, [join(root, 'bin/fbind.js'), ...words], { env: { ...toolEnv, ...env } }).catch(
      (error) => error,
    );

  it('is reported by doctor, and nothing is built unasked', async () => {
    expect((await fbind({}, 'doctor')).stdout).toMatch(/wasm.*flang.* 19\./);
    const empty = { FBIND_TOOLCHAIN_DIR: scratchFolder() };
    const { stderr } = await fbind(
      empty,
      '-o',
      join(scratchFolder(), 'm'),
      scratchFile('a.f90', TWICE),
      '--target=wasm',
    );
    expect(stderr).toContain('fbind toolchain wasm');
    expect(readdirSync(empty.FBIND_TOOLCHAIN_DIR)).toEqual([]);
  });

  it('is not made again', async () => {
    const { code, stdout, stderr } = await fbind({}, 'toolchain', 'wasm');
    expect([code, /Fetching|Building/.test(stdout + stderr)]).toEqual([undefined, false]);
  });

  it('refuses sources that an edit does not match', () => {
    const flang = scratchFolder();
    mkdirSync(join(flang, 'include/flang'), { recursive: true });
    writeFileSync(join(flang, 'include/flang/ISO_Fortran_binding.h'), 'typedef long CFI_index_t;\n');
    expect(() => editSources(flang)).toThrow('not the sources of LLVM 19');
  });

  it("asks the system's own archives for sources, in both of apt's formats", () => {
    expect(withSourcePackages('# deb a b\ndeb [x=y] file:/a b main\ndeb-src file:/a b main\n')).toBe(
      '# deb a b\ndeb [x=y] file:/a b main\ndeb-src [x=y] file:/a b main\n',
    );
    expect(withSourcePackages('Types: deb\nSuites: b\n')).toBe('Types: deb deb-src\nSuites: b\n');
  });
});
