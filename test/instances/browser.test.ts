// Instances on a page's workers, where nothing can block and wait for the caller.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inBrowser } from '../support/browser.js';
import { scratchFolder } from '../support/helpers.js';
import { wrapShared } from '../support/shared-builds.js';

const PAGE = `<!doctype html><script type="module">
  import { createInstance, createPool } from './m/instance.js';

  let printed = '';
  const one = await createInstance({ files: { n: '5' }, stdin: '6', stdout: (text) => (printed += text), stderr: 'ignore' });
  const m = one.exports;
  const codeOf = (call) => call.then(() => 'none', ({ code }) => code);
  const [mine, gate, data] = [new Error('mine'), await new m.gate({ rate: 2 }), Float64Array.of(1, 2)];
  await Promise.all([m.say('é', 2), m.log_number(7), m.add(data, 1)]);
  await m.keep((t) => -t);
  await m.inspect((which) => one.assign(which, { rate: 3 }), gate);
  const pool = createPool({ size: 2 });
  const stuck = codeOf(pool.run(({ exports }) => exports.spin(), { timeout: 100 }));
  const seen = {
    isIsolated: crossOriginIsolated,
    printed,
    data: [...data],
    read: [await m.read_file('n'), await m.read_number(5), new TextDecoder().decode(await one.readFile('fort.8'))],
    nested: await m.total(async (t) => t * (await m.total((u) => m.square(u), 2)), 3),
    filled: await m.field_sum(async (x, y) => y.set(x), 5000),
    stored: await m.kept(4),
    level: await gate.drain(1),
    isSameError: await m.total(() => Promise.reject(mine), 1).catch((error) => error === mine),
    stopped: await codeOf(m.add(data, -1)),
    fresh: await Promise.all([1, 2, 3].map((k) => pool.run(({ exports }) => exports.record(k)))),
    stuck: await stuck,
    hoarded: await codeOf((await createInstance({ memoryLimit: 2 ** 24 })).exports.hoard(2 ** 23)),
  };
  await Promise.all([pool.close(), one.close()]);
  fetch('/result', { method: 'POST', body: JSON.stringify(seen) });
</script>`;

test('the whole API crosses to a worker, callbacks too, and a timeout works', async () => {
  const { dir } = await wrapShared(['instances/lake.f90'], '--target', 'wasm');
  const site = scratchFolder();
  cpSync(dir, join(site, 'm'), { recursive: true });
  writeFileSync(join(site, 'index.html'), `<meta charset="utf-8">${PAGE}`);
  expect(JSON.parse(await inBrowser(site))).toEqual({
    isIsolated: false,
    printed: 'é\né\n',
    data: [2, 3],
    read: [5, 6, '7\n'],
    nested: (1 + 2 + 3) * (1 + 4),
    filled: (5000 * 5001) / 2,
    stored: -4,
    level: 7,
    isSameError: true,
    stopped: 'STOP',
    fresh: [1, 1, 1],
    stuck: 'TIMEOUT',
    hoarded: 'MEMORY',
  });
});
