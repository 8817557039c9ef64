import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, describe, expect, test } from 'vitest';
import { isWasm, scratchFile, scratchFolder, wrap } from '../support/helpers.js';
import { CUBE, Project } from '../support/project.js';

const TABLE = '1\n2\n3\n';
const assets = [scratchFile('table.dat', TABLE), scratchFile('fort.21', '21\n22\n')];
const { m, dir } = await wrap('hosting/files.f90', ...assets.flatMap((file) => ['--assets', file]));
const read = (file: string): string => readFileSync(file, 'utf8');

beforeEach(() => {
  const before = process.cwd();
  process.chdir(scratchFolder());
  return () => process.chdir(before);
});

describe('assets', () => {
  const asset = join(dir, 'assets/table.dat');

  test('stand in for a file that the current folder lacks', async () => {
    expect([m.head('table.dat'), m.head_by_newunit('./table.dat'), await m.headAsync('table.dat')]).toEqual([1, 1, 1]);
    expect([m.next_number(21), m.next_number(21)]).toEqual([21, 22]);
    expect(readdirSync('.')).toEqual([]);
    writeFileSync('table.dat', '9\n');
    expect(m.head('table.dat')).toBe(9);
  });

  test('are what inquire tells of, and the rest of the package is not', () => {
    const unit = m.FortranUnit.open('table.dat');
    expect(m.look('table.dat')).toEqual({ exists: true, bytes: TABLE.length, unit: unit.number });
    unit.close();
    expect([m.look('other.dat').exists, m.look('../index.js').exists]).toEqual([false, false]);
  });

  test.each([
    ['replace', 'readwrite', 'asis', 0, '0,5\n'],
    ['new', 'readwrite', 'asis', 0, '0,5\n'],
    ['unknown', 'write', 'asis', 0, '0,5\n'],
    ['unknown', 'readwrite', 'append', 0, '0,5\n'],
    ['unknown', 'readwrite', 'asis', 0, '0,5\n'],
    ['old', 'readwrite', 'rewind', 2, '1\n2\n0,5\n'],
  ])('are not written with %s, %s, %s', (status, action, position, skipped, written) => {
    m.put('table.dat', status, action, position, skipped);
    // WASI is not told the position that a file is opened at.
    const before = isWasm && position === 'append' && action !== 'write' ? TABLE : '';
    expect([read('table.dat'), read(asset)]).toEqual([before + written, TABLE]);
  });

  test('are not changed in place, deleted, or written by their real path', () => {
    m.remove('table.dat');
    m.remove(asset);
    expect(() => m.put(asset, 'replace', 'write', 'asis', 0)).toThrow(expect.objectContaining({ code: 'IO' }));
    expect(() => m.put('table.dat', 'old', 'read', 'asis', 0)).toThrow(expect.objectContaining({ code: 'IO' }));
    expect(m.patch('table.dat')).toBe(4);
    expect([read('table.dat'), read(asset)]).toEqual(['1\nX\n3\n', TABLE]);
  });

  test('follow their originals, and are listed for npm', async () => {
    const project = new Project({ 'cube.f90': CUBE, 'data/a.dat': 'a', 'data/deep/b.dat': 'b', 'more/a.dat': 'c' });
    const command = '-m m cube.f90 --no-compile --assets data';
    await project.build(command);
    expect(project.read('m/assets/deep/b.dat')).toBe('b');
    expect(JSON.parse(project.read('m/package.json')).files).toContain('assets');
    expect(project.read('m/traced.js')).toContain('assets');
    rmSync(project.path('data/deep'), { recursive: true });
    project.write({ 'data/a.dat': 'new', 'data/deep': 'now a file' });
    await project.build(command);
    expect([project.read('m/assets/a.dat'), project.read('m/assets/deep')]).toEqual(['new', 'now a file']);
    expect((await project.fbind(`${command} --assets more`)).stderr).toContain('both need the name a.dat');
    expect((await project.fbind(`${command} --assets none`)).stderr).toContain('none, which is not a file');
    await project.build('-m m cube.f90 --no-compile');
    expect(existsSync(project.path('m/assets'))).toBe(false);
    expect(project.read('m/runtime.js')).not.toContain('./assets/');
  });
});

describe('after a failed call', () => {
  test.each([
    ['head', 'head'],
    ['head', 'head_by_newunit'],
    ['head_by_newunit', 'head'],
    ['head_by_newunitAsync', 'head_by_newunit'],
  ])('what %s left open, %s reads from its start', async (first, second) => {
    writeFileSync('data', '-1\n5\n');
    await expect(async () => m[first]('data')).rejects.toMatchObject({ code: 'STOP' });
    expect(() => m[second]('./data')).toThrow(/STOP/);
    writeFileSync('mended', '7\n8\n');
    renameSync('mended', 'data');
    expect(m[second]('data')).toBe(7);
    expect(m.look('data').unit).toBe(-1);
  });

  test('its unit stays open until then', () => {
    writeFileSync('data', '-1\n5\n');
    expect(() => m.head('data')).toThrow(/STOP/);
    expect(m.next_number(10)).toBe(5);
  });
});

describe('a standard stream that Node has made non-blocking', () => {
  const load = `require(${JSON.stringify(dir)})`;

  test('takes all that a worker prints, however late it is read', async () => {
    const inWorker = `const m = ${load}; require('fs').writeSync(2, 'ready'); m.count_to(9000)`;
    const code = `console.log(0); new (require('worker_threads').Worker)(${JSON.stringify(inWorker)}, { eval: true })`;
    const child = spawn(process.execPath, ['-e', code]);
    await once(child.stderr, 'data');
    await sleep(200);
    const numbers = (await text(child.stdout)).trimEnd().split('\n');
    expect(numbers.map((line) => Number.parseInt(line, 10))).toEqual([...Array(9001).keys()]);
  });

  test('is waited for by a read', async () => {
    const code = `process.stdin; const m = ${load}; console.error('ready'); console.log(String(m.next_number(5)))`;
    const child = spawn(process.execPath, ['-e', code]);
    const output = text(child.stdout);
    await once(child.stderr, 'data');
    await sleep(200);
    child.stdin.end('42\n');
    expect(await output).toBe('42\n');
  });
});
