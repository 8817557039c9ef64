// What V8 and Node-API take for the parts of a call, with no fbind and no Fortran.
import { js, ofLength } from './snippets.mjs';

const row = (id, title, engine, expected, more) => ({ id, title, runs: { engine }, expected, ...more });

function addresses(count, title) {
  const call = `addresses(${['x', 'y'].slice(0, count)})`;
  const snippet = { setup: `const x = ${js.vector(100)}, y = x.slice()`, call, value: `${call}, found()` };
  return row(`addresses-${count}`, title, snippet, count);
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
  ],
};
