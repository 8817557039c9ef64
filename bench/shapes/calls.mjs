// The shapes of call that f2py can make too.
import { CALLBACKS, digits, inBoth, js, ofLength, pooled, py, ramp, sum, WORDS } from './snippets.mjs';

const scalars = [
  { id: 'scalars', title: 'two scalars', runs: inBoth('add(1.5, 2.25)'), expected: 3.75 },
  {
    id: 'outputs',
    title: 'three scalar outputs',
    runs: { fbind: { call: 'powers(1.5)', value: '[r.square, r.cube, r.fourth]' }, f2py: 'powers(1.5)' },
    expected: [2.25, 3.375, 5.0625],
  },
  {
    id: 'complex-scalar',
    title: 'a complex number in and out',
    runs: {
      fbind: { setup: 'const z = { re: 1.5, im: 2.5 }', call: 'rotated(z)', value: '[r.re, r.im]' },
      f2py: { call: 'rotated(1.5 + 2.5j)', value: '[r.real, r.imag]' },
    },
    expected: [-2.5, 1.5],
  },
  { id: 'optional-absent', title: 'an optional argument, left out', runs: inBoth('raised(1.5)'), expected: 1.5 },
  {
    id: 'optional-given',
    title: 'an optional argument, by name',
    runs: { fbind: 'raised(1.5, { by: 2.25 })', f2py: 'raised(1.5, by=2.25)' },
    expected: 3.75,
  },
  { id: 'elemental-scalar', title: 'an elemental function of a scalar', runs: inBoth('doubled(1.25)'), expected: 2.5 },
  { id: 'string-in', topic: 'strings', title: 'a string in', runs: inBoth("letters('hello world')"), expected: 11 },
  ...[100, 1000].map((n) => ({
    id: `string-${n}`,
    topic: 'strings',
    title: `a string of ${ofLength(n)} in`,
    runs: inBoth('letters(text)', () => ({ text: `'${digits(n)}'` })),
    expected: n,
    engine: [`bare-string-${n}`],
  })),
  {
    id: 'string-out',
    topic: 'strings',
    title: 'a string out',
    runs: { fbind: 'greeting()', f2py: { call: 'greeting()', value: 'r.decode().rstrip()' } },
    expected: 'hello world',
    engine: ['string'],
  },
].map((row) => ({ engine: ['call'], ...row }));

const vectors = [
  ...[8, 100].map((n) => ({
    id: `dot-${n}`,
    title: `dot product of ${n}`,
    runs: inBoth('dot(x, y)', ({ vector }) => ({ x: vector(n), y: vector(n) })),
    expected: (n * (n + 1) * (2 * n + 1)) / 6,
    engine: ['call'],
  })),
  {
    id: 'dot-others',
    title: 'dot product of 16, of other arrays at each call',
    runs: {
      fbind: {
        setup: `const all = Array.from({ length: 64 }, () => ${js.vector(16)}); let i = 0`,
        call: 'dot(all[i++ & 63], all[(i + 7) & 63])',
      },
      // It remembers nothing, and indexing a list would add to its time.
      f2py: { setup: `x = ${py.vector(16)}; y = x.copy()`, call: 'dot(x, y)' },
    },
    expected: (16 * 17 * 33) / 6,
    engine: ['addresses-2'],
  },
  {
    id: 'plain-array',
    topic: 'converted arrays',
    title: 'dot product of 8, from plain arrays',
    runs: inBoth('dot(x, x)', () => ({ x: `[${ramp(8).map((i) => i + 0.5)}]` })),
    expected: sum(ramp(8).map((i) => (i + 0.5) ** 2)),
    engine: ['call'],
  },
  {
    id: 'assumed-vector',
    title: 'an assumed-shape vector of 8',
    runs: inBoth('total(x)', ({ vector }) => ({ x: vector(8) })),
    expected: 36,
    engine: ['call'],
  },
  {
    id: 'strided',
    title: 'every second of 32 elements',
    runs: {
      fbind: { setup: `const x = new NDArray(${js.vector(32)}, [16], [2])`, call: 'total(x)' },
      f2py: { setup: `x = ${py.vector(32)}[::2]`, call: 'total(x)' },
    },
    expected: 256,
    engine: ['call'],
  },
  {
    id: 'complex-8',
    title: '8 complex numbers',
    runs: {
      fbind: { setup: `const z = new NDArray(${js.vector(16)}, [8], undefined, 0, 'complex128')`, call: 'energy(z)' },
      f2py: { setup: `z = ${py.vector(16)}.view('complex128')`, call: 'energy(z)' },
    },
    expected: (16 * 17 * 33) / 6,
    engine: ['call'],
  },
  {
    id: 'mixed-kinds',
    title: 'mixed kinds: int32 and float32 vectors of 20, int64, logical',
    runs: {
      fbind: {
        setup: `const k = ${js.vector(20, 'Int32Array')}, w = ${js.vector(20, 'Float32Array')}`,
        call: 'weighted(k, w, 30, true)',
      },
      f2py: {
        setup: `k = ${py.vector(20, 'int32')}; w = ${py.vector(20, 'float32')}`,
        call: 'weighted(k, w, 30, True)',
      },
    },
    expected: -(30 + (20 * 21 * 41) / 6),
    engine: ['call'],
  },
  {
    id: 'int64',
    title: '20 integers of 64 bits in, one out',
    runs: {
      fbind: {
        setup: 'const k = BigInt64Array.from({ length: 20 }, (_, i) => BigInt(i + 1))',
        call: 'largest(k)',
        value: 'Number(r)',
      },
      f2py: { setup: `k = ${py.vector(20, 'int64')}`, call: 'largest(k)' },
    },
    expected: 20,
    engine: ['call'],
  },
  {
    id: 'logicals-in',
    topic: 'converted arrays',
    title: '8 logicals in',
    runs: {
      fbind: { setup: `const mask = [${ramp(8).map((i) => i > 3)}]`, call: 'how_many(mask)' },
      f2py: { setup: `mask = ${py.vector(8)} > 3`, call: 'how_many(mask)' },
    },
    expected: 5,
    engine: ['call'],
  },
  {
    id: 'strings-in',
    topic: 'strings',
    title: '4 strings in',
    runs: {
      fbind: { setup: `const words = ${WORDS}`, call: 'longest(words)' },
      f2py: { setup: `words = np.array([word.ljust(8) for word in ${WORDS}], dtype='S8')`, call: 'longest(words)' },
    },
    expected: 5,
    engine: ['bare-strings'],
  },
  {
    id: 'converted',
    topic: 'converted arrays',
    title: 'dot product of 100, converted from float32',
    runs: {
      fbind: { setup: `const x = ${js.vector(100, 'Float32Array')}, y = ${js.vector(100)}`, call: 'dot(x, y)' },
      f2py: { setup: `x = ${py.vector(100, 'float32')}; y = ${py.vector(100)}`, call: 'dot(x, y)' },
    },
    expected: (100 * 101 * 201) / 6,
    engine: ['call'],
  },
  {
    id: 'in-place',
    title: '3 changed in place',
    runs: inBoth('magnitudes(x)', ({ vector }) => ({ x: vector(3) }), 'x'),
    expected: [1, 2, 3],
    engine: ['call'],
  },
  {
    id: 'buffer-1000',
    title: "1,000 in, 1,000 out into the caller's buffer",
    runs: {
      fbind: { setup: `const x = ${js.vector(1000)}, y = x.slice()`, call: 'twice(x, { y })' },
      f2py: { setup: `x = ${py.vector(1000)}; y = x.copy()`, call: 'twice_into(x, y)', value: 'y' },
    },
    expected: ramp(1000).map((i) => 2 * i),
    engine: ['call'],
  },
];

const matrices = [
  {
    id: 'matrix-vector',
    title: '3 x 3 matrix by vector',
    runs: inBoth('apply(a, x)', ({ array, vector }) => ({ a: array(3, 3), x: vector(3) })),
    expected: [30, 36, 42],
    engine: ['call', 'array-3'],
  },
  {
    id: 'nested',
    topic: 'converted arrays',
    title: 'a nested 3 x 3 array',
    runs: inBoth('corner(a)', () => ({ a: '[[1.5, 2.5, 3.5], [4.5, 5.5, 6.5], [7.5, 8.5, 9.5]]' })),
    expected: 3.5,
    engine: ['call'],
  },
  {
    id: 'assumed-matrix',
    title: 'an assumed-shape 4 x 4 matrix',
    runs: inBoth('top_row(a)', ({ array }) => ({ a: array(4, 4) })),
    expected: 1 + 5 + 9 + 13,
    engine: ['call'],
  },
  {
    id: 'assumed-matrices',
    title: 'two of them, one changed in place',
    runs: inBoth('copy_corner(a, b)', ({ array }) => ({ a: array(4, 4), b: array(4, 4) }), 'b'),
    expected: ramp(4).map((i) => ramp(4).map((j) => (i + j === 2 ? 4 : i + 4 * (j - 1)))),
    engine: ['call'],
  },
  {
    id: 'row-major',
    topic: 'converted arrays',
    title: 'a row-major 4 x 4 matrix, converted',
    runs: {
      fbind: { setup: `const a = ${js.array(4, 4)}.transpose()`, call: 'corner(a)' },
      f2py: { setup: `a = ${py.array(4, 4)}.T`, call: 'corner(a)' },
    },
    expected: 4,
    engine: ['call'],
  },
  {
    id: 'fresh-matrix',
    title: 'a 4 x 4 matrix, wrapped anew around a vector for each call',
    runs: {
      fbind: { setup: `const x = ${js.vector(16)}`, call: 'corner(new NDArray(x, [4, 4]))' },
      f2py: { setup: `x = ${py.vector(16)}`, call: "corner(x.reshape((4, 4), order='F'))" },
    },
    expected: 13,
    engine: ['addresses-1'],
  },
  {
    id: 'rank-3',
    title: 'a 2 x 3 x 4 array',
    runs: inBoth('edge(a)', ({ array }) => ({ a: array(2, 3, 4) })),
    expected: 2 + 6 * 3,
    engine: ['call'],
  },
  {
    id: 'lapack-style',
    title: 'LAPACK style: flag, sizes, `a(lda,*)`',
    runs: inBoth(
      "gemv('T', 3, 3, a, x, y)",
      ({ array, vector }) => ({ a: array(3, 3), x: vector(3), y: vector(3) }),
      'y',
    ),
    expected: [14, 32, 50],
    engine: ['call'],
  },
];

const results = [
  {
    id: 'new-8',
    title: '8 in, a new 8 out',
    runs: inBoth('twice(x)', ({ vector }) => ({ x: vector(8) })),
    expected: ramp(8).map((i) => 2 * i),
    engine: ['call', 'array-8'],
  },
  ...[100, 1000].map((n) => ({
    id: `new-${n}`,
    title: `a new array of ${ofLength(n)}`,
    runs: pooled(inBoth('twice(x)', ({ vector }) => ({ x: vector(n) }))),
    expected: ramp(n).map((i) => 2 * i),
    garbage: 'young',
    engine: ['addresses-1', `array-${n}`],
    pooledEngine: [`bare-new-${n}`],
  })),
  {
    id: 'new-matrix',
    title: 'a new 4 x 4 matrix',
    runs: pooled(inBoth('transposed(a)', ({ array }) => ({ a: array(4, 4) }))),
    expected: ramp(4).map((i) => ramp(4).map((j) => j + 4 * (i - 1))),
    garbage: 'young',
    engine: ['addresses-1', 'array-16', 'view'],
    pooledEngine: ['bare-new-matrix'],
  },
  {
    id: 'new-complex',
    title: '4 complex numbers in, a new 4 out',
    runs: {
      fbind: {
        setup: `const z = new NDArray(${js.vector(8)}, [4], undefined, 0, 'complex128')`,
        call: 'conjugated(z)',
        value: 'r.data',
      },
      f2py: { setup: `z = ${py.vector(8)}.view('complex128')`, call: 'conjugated(z)', value: "r.view('float64')" },
    },
    expected: ramp(8).map((i) => (i % 2 ? i : -i)),
    engine: ['call', 'array-8', 'view'],
  },
  {
    id: 'new-logicals',
    title: '8 in, 8 new logicals out',
    runs: {
      fbind: { setup: `const x = ${js.vector(8)}`, call: 'above(x)' },
      f2py: { setup: `x = ${py.vector(8)}`, call: 'above(x)', value: 'r != 0' },
    },
    expected: ramp(8).map((i) => i > 4),
    engine: ['call'],
  },
  {
    id: 'new-several',
    title: '4 in, two new arrays and a status out',
    runs: {
      fbind: { setup: `const x = ${js.vector(4)}`, call: 'split(x)', value: '[...r.whole, ...r.rest, r.info]' },
      f2py: { setup: `x = ${py.vector(4)}`, call: 'split(x)', value: '[*r[0], *r[1], r[2]]' },
    },
    expected: [0, 1, 1, 2, 1, 0, 1, 0, 0],
    engine: ['call', 'array-3', 'array-3'],
  },
  {
    id: 'elemental-8',
    title: 'an elemental function of 8, beside a loop in Fortran',
    runs: {
      fbind: { setup: `const x = ${js.vector(8)}`, call: 'doubled(x)' },
      f2py: { setup: `x = ${py.vector(8)}`, call: 'twice(x)' },
    },
    expected: ramp(8).map((i) => 2 * i),
    engine: ['call', 'array-8'],
  },
];

const moduleData = [
  { id: 'module-scalar', title: 'reading a module variable', runs: inBoth('modern.level'), expected: 1.5 },
  {
    id: 'module-assign',
    title: 'assigning a module variable',
    runs: {
      fbind: { call: 'modern.setting = 2.5', value: 'modern.setting' },
      f2py: { before: 'modern.setting = 2.5', call: 'None', value: 'modern.setting' },
    },
    expected: 2.5,
  },
  { id: 'module-array', title: 'reading a module array', runs: inBoth('modern.grid'), expected: Array(100).fill(2.5) },
  {
    id: 'module-allocatable',
    title: "reading a module's allocatable matrix",
    runs: {
      fbind: { setup: `modern.field = ${js.array(2, 2)}`, call: 'modern.field' },
      f2py: { setup: `modern.field = ${py.array(2, 2)}`, call: 'modern.field' },
    },
    expected: [
      [1, 3],
      [2, 4],
    ],
  },
];

/** Of doubles. A callback gets a view of more. */
const MOST_COPIED = 2048;

const callbacks = [
  {
    id: 'callback-scalar',
    title: 'a callback of a scalar',
    runs: {
      fbind: { setup: 'const same = (x) => x', call: `sum_of(same, ${CALLBACKS})` },
      f2py: { setup: 'same = lambda x: x', call: `sum_of(same, ${CALLBACKS})` },
    },
    expected: (CALLBACKS * (CALLBACKS + 2)) / 2,
  },
  // JavaScript writes an element, so that its array has to go back. NumPy's indexing would cost more than the call.
  ...[3, 20, 200, 2000, 5000].map((n) => ({
    id: `callback-${n}`,
    title: `a callback with two arrays of ${ofLength(n)}`,
    runs: {
      fbind: {
        setup: 'const touch = (x, y) => { y[0] = x[0]; }',
        call: `iterate(touch, ${n}, ${CALLBACKS})`,
        ...(n > MOST_COPIED && { on: 'apart' }),
      },
      f2py: {
        setup: 'ignore = lambda x, y: None',
        call: `iterate(ignore, ${n}, ${CALLBACKS})`,
        value: `r + iterate(lambda x, y: np.copyto(y, x), ${n}, ${CALLBACKS})`,
      },
    },
    expected: CALLBACKS,
    ...(n > 8 && n <= MOST_COPIED && { engine: [`bare-callback-${n}`] }),
  })),
  {
    id: 'callback-once',
    title: 'a whole call that makes one callback',
    runs: {
      fbind: { setup: 'const same = (x) => x', call: 'sum_of(same, 1)' },
      f2py: { setup: 'same = lambda x: x', call: 'sum_of(same, 1)' },
    },
    expected: 1.5,
    per: 1,
    engine: ['calling-back'],
  },
].map((row) => ({ per: CALLBACKS, engine: ['call'], ...row }));

export const calls = {
  id: 'calls',
  heading: 'Call',
  subjects: ['fbind', 'pooled'],
  beside: 'f2py',
  mean: true,
  rows: Object.entries({
    scalars,
    vectors,
    matrices,
    'new arrays': results,
    'module data': moduleData,
    callbacks,
  }).flatMap(([topic, rows]) => rows.map((row) => ({ topic, ...row }))),
};
