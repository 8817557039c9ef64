import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { inBrowser } from '../support/browser.js';
import { buildInto, collect, load, root, scratchFolder, script } from '../support/helpers.js';

const dir = join(scratchFolder(), 'm');
const assets = join(root, 'fixtures/webassembly/data');
await buildInto(dir, 'webassembly/guest.f90', '--target', 'native,wasm', '--assets', assets);
process.env.FBIND_BACKEND = 'wasm';
const m = load(dir);
const { guest } = m;

describe('a package with both kinds of binary', () => {
  const backend = async (FBIND_BACKEND, folder = dir) =>
    (await script(folder, 'console.log(m.FortranBackend)', { env: { ...process.env, FBIND_BACKEND } })).stdout.trim();

  test('runs its addon, unless FBIND_BACKEND says otherwise', async () => {
    expect([await backend(''), await backend('wasm'), m.FortranBackend]).toEqual(['native', 'wasm', 'wasm']);
    await expect(backend('gpu')).rejects.toThrow(/FBIND_BACKEND must be/);
  });

  test('runs its WebAssembly where no addon fits', async () => {
    const bare = scratchFolder();
    cpSync(dir, bare, { recursive: true, filter: (path) => !path.endsWith('.fbind') });
    for (const name of readdirSync(bare)) if (name.endsWith('.node')) rmSync(join(bare, name));
    expect(await backend('', bare)).toBe('wasm');
  });

  test("runs its WebAssembly under the condition 'browser'", async () => {
    const code = "console.log((await import('m')).FortranBackend)";
    const flags = ['--conditions=browser', '--input-type=module', '-e', code];
    expect((await execa(process.execPath, flags, { cwd: dir, env: { FBIND_BACKEND: '' } })).stdout).toBe('wasm');
  });
});

test('Fortran has the arguments, environment, streams and files of the script', async () => {
  const cwd = scratchFolder();
  const code = "console.log(m.hypotenuse()); process.env.GUEST = 'dear'; m.greet(); console.log(m.through_file(100))";
  writeFileSync(join(cwd, 'main.cjs'), `const m = require(${JSON.stringify(dir)}); ${code}`);
  const { stdout } = await execa(process.execPath, ['main.cjs', 'my'], { cwd, input: 'reader\n' });
  expect([stdout, readdirSync(cwd)]).toEqual(['5\nhello my dear reader\n5050', ['main.cjs']]);
});

describe('memory', () => {
  test("a callback sees, and may change, the caller's array", () => {
    const [x, seen] = [Float64Array.of(1, 2), []];
    m.double_each(x, () => {
      seen.push(x.join());
      x[1] += 10;
    });
    expect([seen, [...x]]).toEqual([
      ['2,2', '2,24'],
      [2, 34],
    ]);
  });

  test('an array that Fortran keeps the address of stays the same array', () => {
    const [x, y] = [Float64Array.of(1, 2), Float64Array.of(10, 20)];
    m.aim(x);
    m.note(y);
    x[0] = 5;
    guest.aimed[1] = 7;
    m.add_aimed_to_noted();
    expect([...x, ...y]).toEqual([5, 7, 15, 27]);
  });

  test('a view, and a part of one, is emptied when its memory is freed', async () => {
    m.resize(4);
    const part = guest.grid.subarray(0, 1);
    await collect();
    expect([...part]).toEqual([4]);
    m.resize(5);
    expect([part.length, guest.grid[0]]).toEqual([0, 5]);
  });

  test('the collector empties no view of something else', async () => {
    m.resize(4);
    void m.make_slab(8).cells;
    const { grid } = guest;
    await collect();
    expect([guest.live, grid[0]]).toEqual([0, 4]);
  });

  test('too much memory or stack throws, and the package goes on', () => {
    for (const attempt of [() => m.resize(2 ** 29), () => m.resize(2 ** 40), () => m.endless(0)])
      expect(attempt).toThrow(expect.objectContaining({ code: 'RUNTIME' }));
    m.resize(3);
    expect(guest.grid[0]).toBe(3);
  });

  test.each(['await new Promise(setImmediate)', ''])(
    'dropped objects do not fill it, in a loop with "%s"',
    async (pause) => {
      const loop = `for (let i = 0; i < 1500; i++) { m.make_slab(2 ** 20); ${pause} }`;
      const { stdout } = await script(dir, `(async () => { ${loop} console.log(m.guest.live) })()`);
      expect(Number(stdout)).toBeLessThan(400);
    },
  );
});

test('asynchronous calls keep their order with others, and can be aborted while they wait', async () => {
  const [x, control] = [Float64Array.of(1), new AbortController()];
  const first = m.double_eachAsync(x, () => {});
  const second = m.double_eachAsync(x, () => {}, { abortSignal: control.signal });
  control.abort();
  m.double_each(x, () => x.fill(x[0] + 1));
  await expect(second).rejects.toThrow(/aborted/);
  expect([await first, x[0]]).toEqual([undefined, 5]);
});

test('a page and a worker import it, with no eval, and have its assets and files in memory', async () => {
  const folder = dirname(dir);
  writeFileSync(
    join(folder, 'work.js'),
    `import * as m from './m/index.js';
    const lines = [];
    console.log = (_, line) => lines.push(line);
    const x = Float64Array.of(1, -1);
    const { code } = await m.double_eachAsync(x, () => {}).catch((error) => error);
    m.greet();
    export const report = [m.FortranBackend, m.hypotenuse(), m.through_file(100), code, x[0], ...lines];
    if (!globalThis.document) postMessage(report);`,
  );
  writeFileSync(
    join(folder, 'index.html'),
    `<script type="module">
    import { report } from './work.js';
    new Worker('work.js', { type: 'module' }).onmessage = ({ data }) =>
      fetch('/result', { method: 'POST', body: JSON.stringify([report, data]) });
    </script>`,
  );
  const expected = ['wasm', 5, 5050, 'ERROR_STOP', 2, 'hello   nothing'];
  expect(JSON.parse(await inBrowser(folder))).toEqual([expected, expected]);
});
