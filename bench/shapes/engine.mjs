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
    row('calling-back', 'a call that calls a function back', { setup: 'const f = () => 1', call: 'callBack(f)' }, 1),
    ...[20, 200].map((n) =>
      row(
        `lending-${n}`,
        `a call that copies ${n} doubles three times, and compares them once`,
        { call: `lend${n}()`, value: `lend${n}(), found()` },
        1,
      ),
    ),
    row(
      'encoding',
      'a string of 100 characters, encoded',
      {
        setup: `const [encoder, bytes] = [new TextEncoder(), new Uint8Array(256)], long = '${'0123456789'.repeat(10)}'`,
        call: 'encoder.encodeInto(long, bytes).written',
      },
      100,
    ),
    row(
      'characters',
      'four short strings, copied and padded to 8 bytes',
      {
        setup: `const words = ['one', 'two', 'three', 'four'], bytes = new Uint8Array(32);
          const pad = (word, at) => {
            for (let i = 0; i < word.length; i++) bytes[at + i] = word.charCodeAt(i);
            for (let i = word.length; i < 8; i++) bytes[at + i] = 32;
          }`,
        before: 'for (let i = 0; i < words.length; i++) pad(words[i], 8 * i)',
        call: 'bytes',
        value: 'String.fromCharCode(...r)',
      },
      'one     two     three   four    ',
    ),
    row(
      'view',
      'an object with a new shape and strides',
      { setup: 'let n = 4', call: '{ shape: [n, n], stride: [1, n], offset: 0 }', value: 'r.stride' },
      [1, 4],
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
        setup: `const registry = new FinalizationRegistry(() => {}), get = () => true;
          class Closed {
            constructor() {
              this.__defineGetter__('own', get);
              Object.seal(this);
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
