// A registry reports only when the event loop turns, which these loops never let it do.
import { expect, test } from 'vitest';
import { script, wrap } from '../support/helpers.js';

const { dir } = await wrap('types/zoo.f90');

const COUNT = 1_000_000;
const KEPT = 100;
const PAIRS = 250_000;
/** A record of each object would take twice this. */
const SMALL_HEAP = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=112' } };

test.skipIf(process.env.LD_PRELOAD).each([
  ['dropped', ''],
  ['disposed of', 'made.dispose()'],
])('a million objects that are %s fit a small heap, and each is finalised once', async (_, ending) => {
  const { stdout } = await script(
    dir,
    `let kept = [];
    (function make() {
      for (let i = 0; i < ${COUNT}; i++) {
        const made = new m.counted();
        made.data = [i + 1];
        if (i % ${COUNT / KEPT} === 0) kept.push(made);
        else { ${ending} }
      }
    })();
    async function finals() {
      for (let round = 0; round < 4; round++) await new Promise((done) => setTimeout(done, 1, gc()));
      return m.zoo.finals;
    }
    (async () => {
      const [first, ids] = [await finals(), kept.map(({ data }) => data[0])];
      kept = [];
      console.log(JSON.stringify([first, ids, await finals()]));
    })()`,
    SMALL_HEAP,
  );
  const ids = Array.from({ length: KEPT }, (_, i) => (i * COUNT) / KEPT + 1);
  expect(JSON.parse(stdout)).toEqual([COUNT - KEPT, ids, COUNT]);
});

test.skipIf(process.env.LD_PRELOAD).each([
  ['dropped', ''],
  ['disposed of', 'b.dispose(); a.dispose()'],
])('so do objects that point to each other, and are %s', async (_, ending) => {
  const { stdout } = await script(
    dir,
    `const tag = new m.counted({ data: [1] });
    let same = 0;
    for (let i = 0; i < ${PAIRS}; i++) {
      const [a, b] = [new m.node({ tag }), new m.node({ tag })];
      a.next = b;
      b.next = a;
      same += a.next === b;
      ${ending}
    }
    console.log(JSON.stringify([same, m.zoo.finals]))`,
    { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=320' } },
  );
  const [same, finals] = JSON.parse(stdout);
  expect(same).toBe(PAIRS);
  expect(finals).toBeGreaterThan(PAIRS);
});
