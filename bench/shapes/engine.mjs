// What V8 and Node-API take for the parts of a call, with no fbind and no Fortran.
import { js } from './snippets.mjs';

const row = (id, title, engine, expected, more) => ({ id, title, runs: { engine }, expected, ...more });
const ofLength = (n) => n.toLocaleString('en');

function addresses(count, title) {
  const call = `addresses(${['x', 'y'].slice(0, count)})`;
  const snippet = { setup: `const x = ${js.vector(100)}, y = x.slice()`, call, value: `${call}, found()` };
  return row(`addresses-${count}`, title, snippet, count);
}

/** Memory that nothing writes to may never be fetched, so each line of the cache gets a store. */
function fromSlab(n, bytes) {
  const setup = `let slab = new ArrayBuffer(${bytes}), used = 0;
    const touched = (array) => { for (let i = 0; i < ${n}; i += 8) array[i] = 1; return array; }`;
  const before = `if (used + ${8 * n} > ${bytes}) { slab = new ArrayBuffer(${bytes}); used = 0; } used += ${8 * n}`;
  return { setup, before, call: `touched(new Float64Array(slab, used - ${8 * n}, ${n}))`, value: 'r.length' };
}

export const engine = {
  id: 'engine',
  heading: "The engine's own cost",
  subjects: ['engine'],
  rows: [
    row('call', 'an empty Node-API call', { call: 'empty()', value: 'r === undefined' }, true),
    addresses(1, "a call that finds one array's address"),
    addresses(2, "a call that finds two arrays' addresses"),
    row('string', 'a call that makes a string of 11 characters', 'text()', 'hello world'),
    row(
      'lending',
      'a call that copies 200 doubles three times, and compares them once',
      { call: 'lend()', value: 'lend(), found()' },
      1,
    ),
    ...[3, 8, 16, 100, 1000].map((n) =>
      row(
        `array-${n}`,
        `a new typed array of ${ofLength(n)} doubles`,
        { call: `new Float64Array(${n})`, value: 'r.length' },
        n,
        {
          garbage: n > 8 ? 'young' : undefined,
        },
      ),
    ),
    row(
      'finalised',
      'a closed object with an accessor, until it is finalised',
      {
        setup: `const registry = new FinalizationRegistry(() => {}), accessor = { enumerable: true, get: () => true };
          class Closed {
            constructor() {
              Object.preventExtensions(Object.defineProperty(this, 'own', accessor));
              registry.register(this, {});
            }
          }`,
        call: 'new Closed()',
        value: 'r.own',
      },
      true,
      { garbage: 'all' },
    ),
    // The slabs are as large as those of --pool-results.
    ...Object.entries({ 16: 8, 100: 32, 1000: 64 }).map(([n, kB]) =>
      row(`slab-${n}`, `${ofLength(+n)} doubles cut from a slab of ${kB} kB`, fromSlab(n, 1024 * kB), +n, {
        garbage: 'young',
      }),
    ),
  ],
};
