// Each program is compared with the executable that gfortran makes of the same file.
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { execa } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { root, run, scratchFolder, toolEnv, wrap } from '../support/helpers.js';

const FILES = ['endings.f90', 'deck.f', 'modern.f90', 'team.f90'].map((file) => join(root, 'fixtures/programs', file));
const executables = scratchFolder();
let built: Awaited<ReturnType<typeof wrap>>;

beforeAll(async () => {
  // With OpenMP, gfortran puts even a main program's arrays on the stack.
  const compile = (file: string) =>
    run('gfortran', [file.endsWith('team.f90') ? '-fopenmp' : '-O0', '-fno-backtrace', file, '-o', parse(file).name], {
      cwd: executables,
      env: toolEnv,
    });
  [built] = await Promise.all([wrap(FILES, '--openmp', '--program'), ...FILES.map(compile)]);
});

async function outcome(command: string, args: string[], input: string) {
  const cwd = scratchFolder();
  const { exitCode, stdout, stderr } = await execa(command, args, {
    cwd,
    input,
    reject: false,
    stripFinalNewline: false,
  });
  const files = Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'utf8')]));
  // gfortran also names the unit of a statement that fails, and the system's reason for a failed allocation.
  const report = stderr.replace(/ \(unit = .*\)$|: Cannot allocate memory$|(?<=^In file ').*\//gm, '');
  return { exitCode, stdout, stderr: report, files };
}

async function expectAsGfortran(name: string, args: string[] = [], input = '') {
  const expected = await outcome(join(executables, name), args, input);
  expect(await outcome(join(built.dir, 'bin', `${name}.js`), args, input)).toEqual(expected);
  return expected;
}

test.each([
  ['end', 0],
  ['stop', 0],
  ['stop-3', 3],
  ['stop-300', 44],
  ['stop-text', 0],
  ['stop-quietly', 4],
  ['error-stop', 1],
  ['error-stop-3', 3],
  ['error-stop-text', 1],
  ['error-stop-quietly', 1],
  ['exit', 5],
  ['end-of-input', 2],
  ['no-file', 2],
  ['allocated', 2],
  ['no-memory', 1],
])('the ending %s gives the status %i, with all output and files', async (how, status) => {
  expect(await expectAsGfortran('endings', [how])).toMatchObject({ exitCode: status, files: { 'fort.7': `${how}\n` } });
});

test('fixed form with no heading, a labelled end and an array larger than any stack', async () => {
  const { stdout } = await expectAsGfortran('deck', [], '1\n40000000\n');
  expect(stdout).toMatch(/ 120000003\.0\n$/);
});

test("a program's variables are not finalised, but those of its blocks and procedures are", async () => {
  const { stdout } = await expectAsGfortran('modern', ['one', 'two words', '--help']);
  expect(stdout.match(/closed/g)).toHaveLength(4);
});

test('a directive may come before the first statement', async () => {
  expect((await expectAsGfortran('team')).stdout).toBe('here\n'.repeat(3));
});

test('a program answers each line before it is given the next', async () => {
  const child = execa(join(built.dir, 'bin/deck.js'), { cwd: scratchFolder() });
  const lines = child[Symbol.asyncIterator]();
  for (const [given, total] of [
    [2, 6],
    [4, 18],
  ]) {
    child.stdin.write(`${given}\n`);
    expect(Number((await lines.next()).value)).toBe(total);
  }
  child.stdin.end();
  await lines.next();
  expect((await child).exitCode).toBe(0);
});

test('runProgram gives the same, from fresh state each time', async () => {
  const { runProgram } = await import(join(built.dir, 'instance.js'));
  for (const [name, args, stdin] of [
    ['endings', ['error-stop-3'], ''],
    ['deck', [], '3\n'],
    ['modern', ['a'], ''],
    ['modern', ['b', 'c'], ''],
  ] as const) {
    const { status, files, ...output } = await runProgram(name, { args, stdin });
    const texts = Object.entries<Uint8Array>(files).map(([file, bytes]) => [file, new TextDecoder().decode(bytes)]);
    const expected = await outcome(join(executables, name), [...args], stdin);
    expect({ exitCode: status, ...output, files: Object.fromEntries(texts) }).toEqual(expected);
  }
});

test('programs are in bin, and are neither exported nor counted as wrapped', () => {
  const { bin, files } = JSON.parse(readFileSync(join(built.dir, 'package.json'), 'utf8'));
  expect(Object.keys(bin)).toEqual(['endings', 'deck', 'modern', 'team']);
  expect(files).toContain('bin');
  expect(Object.keys(built.m).filter((name) => /main|program|endings|deck|modern|team/i.test(name))).toEqual([]);
  expect(built.log).toContain('4 procedures, 1 type, 1 variable, 4 programs.');
});
