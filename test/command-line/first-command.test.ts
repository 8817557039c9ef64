// Libraries as they are found: with demos, old versions, glue, old dialects and routines that lack a library.
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generate } from '../../dist/index.js';
import { splitWords } from '../../templates/install/toolchain.mjs';
import { CUBE, Project, type Ran } from '../support/project.js';

const returning = (name: string, value: string | number, declarations = ''): string =>
  `integer function ${name}()\n${declarations}\n${name} = ${value}\nend function\n`;
const calling = (name: string, callee: string): string =>
  returning(name, `${callee}()`, `integer, external :: ${callee}`);
const fixed = (text: string): string => text.replace(/^(?=.)/gm, '      ');
const failureOf = (call: string): string => `(() => { try { ${call} } catch (error) { return error.message } })()`;

/** Runs the command with which a failure ends. */
function follow(project: Project, { status, stderr }: Ran): Promise<Ran> {
  expect(status).toBe(1);
  const [, line = ''] = /Try next:\n {2}fbind (.*)\n$/.exec(stderr) ?? expect.fail(stderr);
  return project.build(splitWords(line));
}

describe('a folder', () => {
  test('builds in spite of its demos, tests, old versions and glue', async () => {
    const project = new Project({
      'lib/src/core.f90':
        calling('area', 'square') + returning('edition', 2) + calling('timed', 'clock') + calling('by_pen', 'pen'),
      'lib/src/sized.f90': returning('sized', 'n', "include 'size.inc'"),
      'lib/include/size.inc': 'integer, parameter :: n = 7\n',
      'lib/src/clock_a.f90': returning('clock', 1),
      'lib/src/clock_b.f90': returning('clock', 2),
      'lib/src/native.f90': ['c', 'cxx']
        .map((name) =>
          returning(
            `by_${name}`,
            `in_${name}()`,
            `interface\ninteger function in_${name}() bind(c)\nend function\nend interface`,
          ),
        )
        .join(''),
      'lib/src/native.c': 'int in_c(void) { return 5; }\n',
      'lib/src/plain.c': '#ifdef UNDERSCORE\n#define pen pen_\n#endif\nint pen(void) { return 8; }\n',
      'lib/src/Makefile': 'OBJECTS = plain.o core.o sized.o native.o clock_b.o\n# clock_a.o is for other machines\n',
      'lib/src/wanted.cpp': '#include <string>\nextern "C" int in_cxx() { return std::to_string(123).size(); }\n',
      'lib/src/binding.cpp': '#include <other_host.hpp>\n',
      'lib/src/init.c': '#include <other_host.h>\nvoid register_routines(void) {}\n',
      'lib/src/gateway.c': 'void host_print(void);\nvoid gateway(void) { host_print(); }\n',
      'lib/f2c/core.c': 'int edition_(void) { return 9; }\n',
      'lib/old/edition.f90': returning('edition', 1) + calling('old_report', 'edition'),
      'lib/src/demo1.f90': `program one\nend\n${returning('show', 1)}${returning('square', 4)}${calling('helper', 'show')}`,
      'lib/src/demo2.f90': `call plot()\nend\n${returning('show', 2)}${calling('second_helper', 'show')}${calling('drawn', 'plot_point')}`,
      'lib/test/checks.f90': 'module checks\nuse test_frame\nend module\n',
      'lib/test/suite.f90': 'module suite\nuse checks\nend module\n',
      'lib/test/wrong.f90': returning('wrong', "'text'"),
    });
    const { stderr } = await project.build('-m m lib --noopt --verbose');
    expect(
      await project.evaluate(
        '[m.area(), m.edition(), m.timed(), m.sized(), m.by_c(), m.by_cxx(), m.by_pen(), m.helper()]',
      ),
    ).toBe('4,2,2,7,5,3,8,1');
    expect(
      await project.evaluate("['second_helper', 'old_report', 'drawn', 'wrong', 'suite'].filter((name) => name in m)"),
    ).toBe('');
    for (const file of ['init.c', 'gateway.c', 'f2c/core.c', 'checks.f90', 'suite.f90', 'wrong.f90']) {
      expect(stderr).toContain(`${file} is left out`);
    }
    expect(stderr).toMatch(/clock_a\.f90:1:\d+: warning: this 'clock' is left out in favour of the one at .*clock_b/);
    expect((await project.build('-m m lib --noopt --verbose')).stderr).toContain('is up to date');
  });

  test('with two versions of equal standing fails, and the next command works', async () => {
    const project = new Project({
      'lib/a.f90': returning('a', 1),
      'lib/b.f90': returning('b', 1),
      'lib/fast/a.f90': returning('a', 2),
      'lib/fast/b.f90': returning('b', 2),
      'lib/copy/b.f90': returning('B', 1),
    });
    const failed = await project.fbind('-m m lib');
    expect(failed.stderr).toMatch(/'a' is defined twice[\s\S]*--exclude \S*lib\/fast\b/);
    await follow(project, failed);
    expect(await project.evaluate('[m.a(), m.b()]')).toBe('1,1');
  });

  test('keeps its own versions, and loses a smaller project inside it that has others', async () => {
    const project = new Project({
      'lib/src/core.f90': returning('a', 1) + calling('user', 'a') + returning('b', 3),
      'lib/tool/src/tool.f90': returning('a', 2) + calling('tool', 'a'),
    });
    expect((await project.build('-m m lib')).stderr).toMatch(/lib\/tool\/src is left out/);
    expect(await project.evaluate('[m.user(), typeof m.tool]')).toBe('1,undefined');
  });

  test('takes neither of two versions of one of its many routines, until that is needed', async () => {
    const project = new Project({
      'lib/many.f90': [...'bcdef'].map((name) => returning(name, 1)).join('') + calling('user', 'a'),
      'lib/a1.f90': returning('a', 1),
      'lib/a2.f90': returning('a', 2),
    });
    expect((await project.build('-m m lib')).stderr).toMatch(/a1\.f90:1:\d+: warning: a is not wrapped.*a2\.f90/);
    expect(await project.evaluate('[m.b(), typeof m.a, typeof m.user]')).toBe('1,undefined,undefined');
    await follow(project, await project.fbind('-m m lib --only user'));
    expect(await project.evaluate('m.user()')).toBe('1');
  });

  test('loses a file that lacks a module or a header until that appears, but not one that is wrong', async () => {
    const project = new Project({
      'lib/a.f90': returning('a', 1),
      'lib/b.f90': returning('b', 2),
      'lib/c.f90': returning('c', 'n', "include 'made.inc'"),
    });
    expect((await project.build('-m m lib')).stderr).toMatch(
      /warning: .*c\.f90 is left out.*made\.inc[\s\S]*1 not wrapped/,
    );
    expect((await project.fbind('-m m lib --strict')).status).toBe(1);
    project.write({ 'lib/made.inc': 'parameter (n = 3)\n' });
    await project.build('-m m lib');
    expect(await project.evaluate('m.c()')).toBe('3');

    project.write({ 'lib/b.f90': returning('b', "'text'") });
    await follow(project, await project.fbind('-m m lib'));
    expect(await project.evaluate('[m.a(), typeof m.b]')).toBe('1,undefined');
  });
});

describe('a routine that nothing defines', () => {
  const TOOLS = `${CUBE}module tools
    interface
      subroutine absent()
      end subroutine
    end interface
  contains
    ${returning('plain', 1)}
    ${returning('simple', 2)}
    ${returning('report', 'draw() + 1')}
    ${calling('draw', 'plot_point')}
  end module\n`;

  test('costs only the procedures that reach it', async () => {
    const project = new Project({ 'a.f90': TOOLS });
    const { stderr } = await project.build('-m m a.f90 -lm');
    expect(await project.evaluate('[m.cube(2), m.plain(), typeof m.draw, typeof m.report, typeof m.absent]')).toBe(
      '8,1,undefined,undefined,undefined',
    );
    expect(stderr).toMatch(/report is not wrapped: it needs 'plot_point'/);
    expect(stderr).toMatch(/absent is not wrapped: it has an interface/);
    expect((await project.fbind('-m m a.f90 -lm --strict')).status).toBe(1);
  });

  test('fails what is asked for by name, unless it may throw', async () => {
    const project = new Project({ 'a.f90': TOOLS });
    await follow(project, await project.fbind('-m m a.f90 only: report plain'));
    expect(await project.evaluate(`[${failureOf('m.report()')}, m.plain()]`)).toBe(
      "report: nothing defines 'plot_point',1",
    );
  });

  test("is supplied if it only gives the machine's constants", async () => {
    const source = `subroutine machine(x)
      real(8), intent(out) :: x(8)
      real(8), external :: d1mach
      x = [(d1mach(i), i = 1, 5), dble(r1mach(4)), dble(i1mach(9)), dble(i1mach(15))]
    end\n`;
    const project = new Project({ 'a.f90': source });
    await project.build('-m m a.f90');
    const ieee = [2 ** -1022, Number.MAX_VALUE, 2 ** -53, 2 ** -52, Math.log10(2), 2 ** -23, 2 ** 31 - 1, -1021];
    expect(await project.evaluate('m.machine()')).toBe(String(ieee));
  });

  test('is looked for beside the sources, and in well-known libraries', async () => {
    const project = new Project({
      'lib/src/a.f90': returning('a', 'b() + idamax(2, [1d0, 5d0], 1)', 'integer, external :: b, idamax'),
      'lib/util/b.f90': returning('b', 40),
    });
    await follow(project, await project.fbind('-m m lib/src'));
    expect(await project.evaluate('m.a()')).toBe('42');
  });
});

test('what is neither wrapped nor reached is not compiled, and need not be right', async () => {
  const project = new Project({
    'top.f': fixed(returning('top', 'mid dle() + n', 'common /shared/ n')),
    'middle.f90': returning('middle', 40),
    'values.f': fixed('subroutine never()\ncommon /shared/ n\ndata n /2/\nend\n'),
    'needy.f90': 'module needy\nuse elsewhere\nend module\n',
    'broken.f90': "subroutine broken()\ninclude 'gone.inc'\nend\n",
  });
  await project.build('-m m top.f middle.f90 values.f needy.f90 broken.f90 --only top');
  expect(await project.evaluate('m.top()')).toBe('42');
  expect(readdirSync(project.path('m/fortran'))).toEqual(['middle.f90', 'top.f', 'values.f']);
});

test('old dialects get the flags that they need, which the package keeps', async () => {
  const long = `${' '.repeat(50)}10 + 20 + 30`;
  const project = new Project({
    'lib/text.f': fixed(
      "integer function text()\ninteger a, b\ndata a /'HEAT'/, b /4HHEAT/\ntext = merge(1, 0, a .eq. b)\nend\n",
    ),
    'lib/cray.f': fixed(returning('cray', 'y', 'integer x, y\npointer (p, y)\nx = 6\np = loc(x)')),
    'lib/wraps.f': fixed(returning('wraps', '4294967295')),
    'lib/fails.f': fixed(returning('fails', `(${long})`)),
    'lib/cut.f': fixed(returning('cut', `1${' '.repeat(60)}+ 100`)),
    'lib/cards.f': returning('cards', 5).replace(/^.+/gm, (line) => `${`      ${line}`.padEnd(72)}CARD0010`),
  });
  const { stderr } = await project.build('-m m lib --verbose');
  expect(await project.evaluate('[m.text(), m.cray(), m.wraps(), m.fails(), m.cut(), m.cards()]')).toBe(
    '1,6,-1,60,101,5',
  );
  expect(stderr).toMatch(/note: .*cray\.f compiles only with -fcray-pointer,/);
  expect(stderr).toMatch(/warning: .*wraps\.f compiles only with -fno-range-check,/);
  expect(stderr).toMatch(/note: .*cut\.f is read past column 72/);

  project.write({ 'lib/more.f90': CUBE });
  expect((await project.build('-m m lib --verbose')).stderr).not.toMatch(/gfortran .*cray\.f/);
  expect(project.read('m/fbind-build.json')).toContain('-fcray-pointer');
});

test('a constant out of range in free form is an error that names the flag', async () => {
  const project = new Project({ 'a.f90': returning('wraps', '4294967295') });
  await follow(project, await project.fbind('-m m a.f90'));
  expect(await project.evaluate('m.wraps()')).toBe('-1');
});

test.each(['rate.f90', 'rate.c', 'rate.o', 'librate.a', 'librate.so'])(
  '--callback replaces the routine in %s',
  async (file) => {
    const project = new Project({
      'model.f90': returning('model', 'rate() + twice()', 'integer, external :: rate, twice'),
      'rate.f90': returning('rate', 1) + returning('twice', '2*rate()', 'integer, external :: rate'),
      'rate.c': 'int rate_(void) { return 1; }\nint twice_(void) { return 2 * rate_(); }\n',
    });
    await project.exec(['gfortran', '-fPIC', '-c', 'rate.f90']);
    await project.exec(['ar', 'rc', 'librate.a', 'rate.o']);
    await project.exec(['gfortran', '-shared', 'rate.o', '-o', 'librate.so']);
    await project.build(`-m m model.f90 ${file} --callback rate`);
    expect(await project.evaluate('(m.Callbacks.rate = () => 10, m.model())')).toBe('30');
  },
);

describe('a failure ends with the next command', () => {
  test.each([
    ['-m m cub.f90', 'Try next:\n  fbind -m m cube.f90\n'],
    ['-m m cube.f90 only: cueb :', 'Try next:\n  fbind -m m cube.f90 only: cube :\n'],
    ['-m m cube.f90 --dep=lapak', 'Try next:\n  fbind -m m cube.f90 --dep=lapack\n'],
    ['-m m cube.f90 taken/notes.txt', 'Try next:\n  fbind -m m cube.f90\n'],
    ['-m m cube.f90 --f90exec=nofc', 'Try next:\n  fbind doctor\n  fbind -m m cube.f90 --f90exec=nofc\n'],
    ['cube.f90 -h taken/notes.txt', 'Try next:\n  fbind cube.f90 -h taken/notes.txt --overwrite-signature\n'],
    ["-m m 'a b.f90' -q", "Put that right, then run it again:\n  fbind -m m 'a b.f90' -q\n"],
  ])('%s', async (line, ending) => {
    const project = new Project({ 'cube.f90': CUBE, 'taken/notes.txt': '', 'a b.f90': returning('a', "'text'") });
    expect((await project.fbind(splitWords(line))).stderr.slice(-ending.length)).toBe(ending);
  });

  test("that keeps the config file's lists", async () => {
    const project = new Project({
      'fbind.config.json': JSON.stringify({ name: 'm', sources: ['lib'], exclude: ['lib/a.f90'], compile: false }),
      'lib/a.f90': returning('same', 1),
      'lib/b.f90': returning('same', 2),
      'lib/c.f90': returning('same', 3),
    });
    await follow(project, await project.fbind(''));
    expect(existsSync(project.path('m/fortran/b.f90'))).toBe(true);
  });
});

test('many warnings of one kind are shown as a few and a count', async () => {
  const counts = Array.from({ length: 30 }, (_, i) => `subroutine count${i}(tally)\ninteger tally\ntally = 1\nend\n`);
  const project = new Project({ 'a.f90': `${counts.join('')}subroutine rare(x)\ntype(*), intent(in) :: x\nend\n` });
  const { stderr } = await project.build('-m m a.f90 --no-compile');
  expect(stderr.match(/count\d+/g)?.slice(0, 4)).toEqual(['count0', 'count1', 'count2']);
  expect(stderr).toContain('and 27 more of this kind');
  expect(stderr).toContain('rare is not wrapped');
  expect((await project.build('-m m a.f90 --no-compile --verbose')).stderr).toContain('count29');
  expect((await generate({ name: 'm', sources: ['a.f90'], cwd: project.dir })).diagnostics).toHaveLength(31);
});

test("every flag of NumPy 2.5's f2py is accepted", async () => {
  const flags = `--lower --no-lower --build-dir objects --overwrite-signature --latex-doc --no-latex-doc --short-latex
    --rest-doc --no-rest-doc --debug-capi --wrap-functions --no-wrap-functions --freethreading-compatible
    --no-freethreading-compatible --include-paths a:b --include_paths c --f2cmap map --quiet --verbose
    --skip-empty-wrappers --coutput m.c --f2py-wrapper-output m.f -c --fcompiler=gnu95 --compiler=unix
    --f77exec=gfortran --f90exec=gfortran --f77flags=-O1 --f90flags=-O1 --opt=-O1 --arch=-O1 --noopt --noarch --debug
    --dep openmp --backend meson --link-lapack_opt -L. -lm -DA -UB -I. -include<math.h>`;
  const project = new Project({ 'cube.f90': CUBE });
  await project.build(['-m', 'm', 'cube.f90', ...splitWords(flags)]);
  expect(await project.evaluate('m.cube(2)')).toBe('8');
});
