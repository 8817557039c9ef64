// The rows that fbind does not win, as the least that any binding would have to do: see contenders/bare.c.
import { CALLBACKS, digits, js, LONG_LOOP, ofLength, ramp, WORDS } from './snippets.mjs';

const row = (id, title, snippet, expected, more) => ({
  id: `bare-${id}`,
  title,
  runs: { engine: { on: 'bare', ...snippet } },
  expected,
  ...more,
});

/** A new array `y` of `n` doubles for `kernel`, from a slab as large as that of --pool-results. */
function fromSlab(kernel, size, n, kB, result = 'y') {
  const setup = `const x = ${js.vector(n)}, at = addressOf(x);
    let slab, start = 0, left = 0;
    function made() {
      if (left < ${8 * n}) start = addressOf(new Uint8Array(slab = new ArrayBuffer(left = ${1024 * kB})));
      const y = new Float64Array(slab, left -= ${8 * n}, ${n});
      slots[0] = ${size}; slots[1] = at; slots[2] = start + left;
      ${kernel}();
      return ${result};
    }`;
  // Naming `x` keeps it from the collector, since the call has only its address.
  return { setup, call: 'made()', value: '[r.data ?? r, x][0]' };
}

const pooledArrays = [
  ...Object.entries({ 100: 32, 1000: 64 }).map(([n, kB]) =>
    row(
      `new-${n}`,
      `a new array of ${ofLength(+n)}, cut from a slab of ${kB} kB`,
      fromSlab('twice', n, n, kB),
      ramp(+n).map((i) => 2 * i),
    ),
  ),
  row(
    'new-matrix',
    'a new 4 x 4 matrix, cut from a slab of 8 kB, with a shape and strides',
    fromSlab('transposed', 4, 16, 8, '{ data: y, shape: [slots[0] | 0, 4], stride: [1, slots[0] | 0], offset: 0 }'),
    ramp(4).flatMap((j) => ramp(4).map((i) => j + 4 * (i - 1))),
  ),
].map((each) => ({ ...each, garbage: 'young' }));

const strings = [
  ...[100, 1000].map((n) =>
    row(
      `string-${n}`,
      `a string of ${ofLength(n)}, encoded`,
      {
        setup: `const encoder = new TextEncoder(), bytes = new Uint8Array(1024), at = addressOf(bytes), text = '${digits(n)}'`,
        before: 'slots[0] = encoder.encodeInto(text, bytes).written; slots[1] = at; letters()',
        call: 'slots[0]',
      },
      n,
    ),
  ),
  row(
    'strings',
    '4 strings, copied and padded',
    {
      setup: `const words = ${WORDS}, bytes = new Uint8Array(32), at = addressOf(bytes);
        const pad = (word, start) => {
          for (let i = 0; i < word.length; i++) bytes[start + i] = word.charCodeAt(i);
          for (let i = word.length; i < 8; i++) bytes[start + i] = 32;
        }`,
      before: 'for (let i = 0; i < words.length; i++) pad(words[i], 8 * i); slots[0] = 4; slots[1] = at; longest()',
      call: 'slots[0]',
    },
    5,
  ),
];

const callbacks = [20, 200, 2000].map((n) =>
  row(
    `callback-${n}`,
    `a callback with copies of two arrays of ${ofLength(n)}, one of which is compared afterwards`,
    {
      setup: `const touch = (x, y) => { y[0] = x[0]; }, x = new Float64Array(${n}), y = x.slice()`,
      before: `slots[0] = ${n}; slots[1] = ${CALLBACKS}; iterate(touch, x, y)`,
      call: 'slots[0]',
    },
    CALLBACKS,
    { per: CALLBACKS },
  ),
);

const objects = row(
  'objects',
  'a closed object with an accessor, whose memory a long loop frees',
  {
    setup: `const get = () => true;
      class Closed {
        constructor() {
          this.__defineGetter__('own', get);
          Object.seal(this);
          observe(this);
        }
      }`,
    // Each batch frees what the last has left.
    before: `sweep(); for (let i = 1; i < ${LONG_LOOP}; i++) new Closed()`,
    call: 'new Closed().own',
    per: LONG_LOOP,
  },
  true,
  { garbage: 'all' },
);

export const bare = {
  id: 'bare',
  heading: 'A whole call, with no checks',
  subjects: ['engine'],
  rows: [...pooledArrays, ...strings, ...callbacks, objects],
};
