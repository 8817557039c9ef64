import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { nativeTest, wrap } from '../support/helpers.js';

const { m, log } = await wrap(
  ['scalars.f90', 'legacy.f', 'arrays.f90', 'strings.f90', 'generics.f90'].map((name) => `values/${name}`),
);
const { NDArray } = m;

describe('scalars', () => {
  test('integers of every kind go both ways', () => {
    expect(m.bump_all(126, -32768, 7n, 2n ** 63n - 2n, -(2n ** 100n))).toEqual({
      a: 127,
      b: -32767,
      c: 8,
      d: 2n ** 63n - 1n,
      e: 1n - 2n ** 100n,
    });
  });

  test('an integer that does not fit is refused by name', () => {
    expect(() => m.bump_all(128, 0, 0, 0, 0)).toThrow(
      new RangeError('bump_all: a must be a whole number from -128 to 127, got 128'),
    );
    expect(() => m.bump_all(0, 0, 0, 2 ** 53, 0)).toThrow(/d must be a bigint/);
    expect(() => m.bump_all(0, '1', 0, 0, 0)).toThrow(
      new TypeError('bump_all: b must be a whole number, got the string "1"'),
    );
  });

  nativeTest('wide reals are rounded to doubles, with a note', () => {
    expect(m.quad_third(1)).toBe(1 / 3);
    expect(m.quad_square({ re: 1, im: 2 })).toEqual({ re: -3, im: 4 });
    for (const x of [0, -0, 5e-324, -Number.MAX_VALUE, Math.PI, Infinity, NaN]) expect(m.long_same(x)).toBe(x);
    expect(log).toMatch(/note: real\(16\) values of quad_third are rounded/);
  });

  test('complex and logical values', () => {
    expect(m.conjugate({ re: 0.1, im: 2 })).toEqual({ re: Math.fround(0.1), im: -2 });
    expect([m.all_true(true, true, true), m.all_true(true, false, true)]).toEqual([true, false]);
    expect(() => m.all_true(1, true, true)).toThrow(TypeError);
  });

  test('an omitted optional is absent', () => {
    expect([m.which(), m.which({ a: 3 }), m.which({ b: 0, text: '' }), m.which({ flag: false, z: 0 })]).toEqual([
      0, 301, 10, 20,
    ]);
    expect(() => m.which({ c: 1 })).toThrow(/no option 'c'/);
  });

  test('outputs come back by name', () => {
    expect(m.divide(7, 2)).toStrictEqual({ result: 3 });
    expect(m.divide(7, 2, { rest: true })).toEqual({ result: 3, rest: 1 });
    expect(m.clash(4)).toEqual({ result_: 4, result: -4 });
    expect([m.maybe(2), m.maybe(0)]).toEqual([2, null]);
  });

  test("names of JavaScript's own are names like any other", () => {
    expect([m.awkward(5, 2), m.awkward(5, 2, {}), m.awkward(5, 2, { constructor: 9 })]).toEqual([3, 3, 9]);
  });

  test('surplus arguments are refused, but map works', () => {
    expect(() => m.triangle(1, 2)).toThrow(/takes 1 argument, got 2/);
    expect([1, 2, 3].map(m.triangle)).toEqual([1, 3, 6]);
  });

  test('c_ptr', () => {
    const data = Float64Array.of(1, 2);
    expect([m.second_of(data), m.second_of(m.same_pointer(data)), m.same_pointer(null)]).toEqual([2, 2, null]);
    expect(() => m.second_of(1234)).toThrow(TypeError);
  });

  test('constants', () => {
    expect([m.golden, m.huge_count, m.unit_i, m.flags]).toEqual([
      (1 + Math.sqrt(5)) / 2,
      2n ** 60n,
      { re: 0, im: 1 },
      [true, false],
    ]);
    expect([m.tricky, m.words, m.grid.toArray()]).toEqual([
      `a 'b' */ \`\${c}\` \\`,
      ['one', 'two'],
      [
        [1, 3],
        [2, 4],
      ],
    ]);
    expect([m.low, m.middle, m.high]).toEqual([-1, 0, 10]);
    expect(() => Object.assign(m.scalars, { low: 1 })).toThrow(TypeError);
  });
});

describe('Fortran 77', () => {
  test('alternate returns', () => expect([-1, 0, 1].map((x) => m.signum(x))).toEqual([1, 0, 2]));

  test('a typed array shows what became of a scalar, in entries too', () => {
    const k = Int32Array.of(3);
    m.twice(k);
    m.negate(k);
    expect(k[0]).toBe(6);
    expect(() => m.twice(Float64Array.of(3))).toThrow(TypeError);
    expect(() => m.twice(Int32Array.of(3, 4))).toThrow(RangeError);
    expect(log).toMatch(/legacy\.f:6:\d+: warning: twice assigns to k/);
  });

  test('X(1) is an assumed size', () => expect(m.total(3, [1, 2, 3])).toBe(6));

  test('a leading dimension drops out, except for a flat array', () => {
    expect(
      m.trace(
        [
          [1, 2],
          [3, 4],
          [5, 6],
        ],
        2,
      ),
    ).toBe(5);
    expect(m.trace(Float64Array.of(1, 3, 5, 2, 4, 6), 2, { lda: 3 })).toBe(5);
    expect(() => m.trace(Float64Array.of(1, 3, 5, 2, 4, 6), 2)).toThrow(/lda must be given/);
  });

  test('functions of complex and character type', () => {
    expect(m.zsum(Float64Array.of(1, 2, 3, 4))).toEqual({ re: 4, im: 6 });
    expect(() => m.zsum(Float32Array.of(1, 2))).toThrow(TypeError);
    expect(m.shout('hey')).toBe('hey!');
  });
});

describe('arrays', () => {
  const { arrays } = m;

  test.each([
    [1, 40],
    [15, 17],
    [16, 16],
    [37, 53],
    [700, 801],
  ])('a row-major matrix of %i x %i is converted and written back, wherever it starts', (rows, columns) => {
    for (const start of [0, 1, 5]) {
      const data = new Float64Array(start + rows * columns).map((_, at) => at / 4).subarray(start);
      const expected = data.map((value, at) => value + 10 * (Math.floor(at / columns) + 1) + (at % columns) + 1);
      arrays.label(new NDArray(data, [rows, columns], [columns, 1]));
      expect(data.findIndex((value, at) => value !== expected[at])).toBe(-1);
    }
  });

  test.each([
    ['int16', Int16Array, 1],
    ['real32', Float32Array, 1],
    ['complex', Float64Array, 2],
  ])('a row-major matrix of %s keeps its elements in a conversion', (kind, Storage, lanes) => {
    const [rows, columns] = [35, 19];
    const data = new Storage(rows * columns * lanes).map((_, at) => at);
    const expected = data.map((value, at) =>
      at % lanes ? value : value + 100 * (Math.floor(at / lanes / columns) + 1),
    );
    arrays[`number_${kind}_rows`](
      new NDArray(data, [rows, columns], [columns, 1], 0, lanes > 1 ? 'complex128' : undefined),
    );
    expect(data).toEqual(expected);
  });

  test('a size that the caller gives selects a corner, whatever the layout', () => {
    const rows = () => [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    const rowMajor = NDArray.from(rows()).transpose();
    for (const a of [rows(), NDArray.from(rows()), rowMajor]) {
      arrays.label(a, { m: 2, n: 1 });
      expect(a.toArray?.() ?? a).toEqual([
        [11, 0, 0],
        [21, 0, 0],
        [0, 0, 0],
      ]);
    }
    expect(() => arrays.label(rows(), { m: 4 })).toThrow(/at least 4 elements along axis 0, got 3/);
  });

  test('a flat array takes its last extent from its length', () => {
    const a = new Float64Array(4);
    arrays.label(a, { m: 2 });
    expect([...a]).toEqual([11, 21, 12, 22]);
    expect(() => arrays.label(new Float64Array(5), { m: 2 })).toThrow(RangeError);
  });

  test('indices count from the lower bounds', () => {
    const a = NDArray.zeros([3, 2, 2], 'float32');
    arrays.label_any(a);
    expect([a.get(0, 0, 0), a.get(2, 0, 1)]).toEqual([1, 2]);
    expect(() => arrays.label_any(new Float32Array(12))).toThrow(TypeError);
  });

  test('strides may be negative or zero', () => {
    const data = Float64Array.of(1, 2, 4, 8);
    expect(arrays.total({ data, shape: [2], stride: [-2], offset: 3 })).toBe(10);
    expect(arrays.total({ data, shape: [3], stride: [0], offset: 1 })).toBe(6);
    expect(arrays.total({ data: [1, 2, 4], shape: [2], strides: [2] })).toBe(5);
    expect([
      arrays.packed_size({ x: { data, shape: [2], stride: [2] } }),
      arrays.packed_size({ x: [] }),
      arrays.packed_size(),
    ]).toEqual([5, 0, -1]);
  });

  test('sizes follow from any linear extent', () => {
    expect(arrays.odd_half([0, 0, 10, 0, 0])).toBe(12);
    expect(() => arrays.odd_half([0, 0, 0, 0])).toThrow(RangeError);
    expect(arrays.span(-1, 1, [1, 2, 7])).toBe(6);
  });

  test('bounds use variables, functions, elements and truncating division', () => {
    arrays.width = 2;
    expect(arrays.sized(2)).toEqual({
      by_variable: Int32Array.of(1, 1),
      by_function: Int32Array.of(2, 2, 2),
      by_division: Int32Array.of(3),
    });
    expect(() => arrays.sized(0)).toThrow(/divides by zero/);
    expect(arrays.by_elements([1, 2]).toArray()).toEqual([Array(6).fill(6n)]);
  });

  test('a bound that is private is left to Fortran', () => {
    const x = new Int32Array(2);
    arrays.by_hidden(x);
    expect([...x, ...arrays.by_hidden_result()]).toEqual([4, 4, 5, 5]);
    expect(log).not.toMatch(/the size of x cannot be checked/);
    expect(() => arrays.by_hidden(new Int32Array(1))).toThrow(RangeError);
  });

  test('optional outputs are asked for, or given a buffer', () => {
    const odds = new Array(2);
    expect(arrays.split([1, 2, 3], { evens: true, odds })).toEqual({ evens: Int32Array.of(2), odds: [1, 3] });
    expect(arrays.split([1, 2, 3])).toStrictEqual({});
    expect(() => arrays.split([1, 2, 3], { odds: new Int32Array(3) })).toThrow(RangeError);
  });

  test('assumed rank', () =>
    expect([1, [1, 2], NDArray.zeros([2, 3, 4])].map((a) => arrays.describe(a))).toEqual(['', '2', '2x3x4']));

  test('allocatables', () => {
    expect([arrays.grow(null, 1), arrays.grow([1], 2), arrays.grow([1], -1)]).toEqual([
      Float64Array.of(1),
      Float64Array.of(1, 2),
      null,
    ]);
    expect([arrays.state_of(), arrays.state_of({ x: null }), arrays.state_of({ x: [] })]).toEqual([-2, -1, 0]);
    expect([arrays.identity(9).get(8, 8), arrays.identity(0).shape, arrays.identity(-1)]).toEqual([
      { re: 1, im: -1 },
      [0, 0],
      null,
    ]);
  });

  test('pointers', () => {
    expect([arrays.every_other([1, 2, 3]), arrays.every_other([])]).toEqual([Float64Array.of(1, 3), null]);
    const p = Int32Array.of(1);
    expect([arrays.repoint(p, false), p[0], arrays.repoint(p, true), arrays.repoint(null, false)]).toEqual([
      Int32Array.of(2),
      2,
      Int32Array.of(9, 9),
      null,
    ]);
  });

  test('logical, wide and complex elements are written back', () => {
    const [nested, mask, wide, z] = [
      [[true, false]],
      NDArray.from([[true], [false]], 'bool'),
      Float64Array.of(0.1),
      [1, { re: 0, im: 1 }],
    ];
    arrays.flip(nested);
    arrays.flip(mask);
    arrays.quad_scale(wide);
    arrays.rotate(z);
    expect([nested, mask.toArray(), wide[0], z]).toEqual([
      [[false, true]],
      [[false], [true]],
      0.2,
      [
        { re: 0, im: 1 },
        { re: -1, im: 0 },
      ],
    ]);
    expect(arrays.positive([1, -1])).toEqual([true, false]);
  });

  test('elements that Fortran left alone are not rounded', () => {
    const x = [0.1, 0.2];
    arrays.touch_first(x);
    expect(x).toEqual([0, 0.2]);
  });

  test('elemental procedures take arrays of one shape', () => {
    const turns = Int32Array.of(1, 2);
    expect(arrays.polar(3, 4)).toEqual({ radius: 5 });
    expect([arrays.polar([3, 0], 4, { turns }), turns]).toEqual([Float64Array.of(5, 4), Int32Array.of(2, 3)]);
    expect(arrays.polar([[3], [0]], [[4], [1]]).toArray()).toEqual([[5], [1]]);
    expect(arrays.longer(['a', 'abc'], 2)).toEqual([false, true]);
    expect(() => arrays.polar([1, 2], [1])).toThrow(/one shape/);
  });

  test('NDArray checks its indices and prints its values', () => {
    const a = NDArray.from(
      [
        [1, 2],
        [3, 4],
      ],
      'int16',
    );
    expect(inspect(a.transpose())).toBe('NDArray(2 x 2, int16) [ [ 1, 3 ], [ 2, 4 ] ]');
    expect(() => a.get(2, 0)).toThrow(RangeError);
    expect(() => a.set(0, 0, 0.5)).toThrow(RangeError);
    expect(() => new NDArray(new Float64Array(3), [2, 2])).toThrow(RangeError);
  });

  test('NDArray is a class, which a program may extend', () => {
    class Grid extends NDArray {
      corner = this.get(1, 1);
    }
    const grid = new Grid(Float64Array.of(1, 2, 3, 4), [2, 2]);
    expect([grid instanceof Grid, grid instanceof NDArray, grid.corner]).toEqual([true, true, 4]);
    expect([NDArray.name, NDArray.zeros([1]).constructor]).toEqual(['NDArray', NDArray]);
    expect(() => new Grid(new Float64Array(3), [2, 2])).toThrow(RangeError);
    expect(() => NDArray(new Float64Array(4), [2, 2])).toThrow(TypeError);
  });
});

describe('strings', () => {
  test('of every kind of length', () => {
    expect([m.padded('é', 2), m.padded('', 0), m.reversed('abc'), m.stars(3)]).toEqual([
      'é  ',
      '',
      'cba',
      { line: '***', room: '1024' },
    ]);
    expect([m.append('a ', 'b'), m.append(null, 'b'), m.padded('x'.repeat(500), 1).length]).toEqual(['a b', '>b', 501]);
  });

  test('in arrays', () => {
    const names = ['ann', 'bob'];
    m.capitalise(names);
    expect([names, m.board(2), m.halves('ab c')]).toEqual([
      ['Ann', 'Bob'],
      [
        ['a1', 'b1'],
        ['a2', 'b2'],
      ],
      ['ab', ' c'],
    ]);
    expect(() => m.capitalise(['ééé'])).toThrow(/at most 5 bytes of UTF-8, got 6/);
  });

  test('of other encodings', () => expect([m.last_letter('a😀'), m.latin()]).toEqual(['😀', 'aé']));

  test('by value in bind(c), which is refused on Windows', () =>
    expect(m.code_of?.('Ab')).toBe(process.platform === 'win32' ? undefined : 65));
});

describe('generics', () => {
  test('choose by type, kind and rank', () => {
    const values = [
      1,
      1n,
      { re: 1, im: 0 },
      'a',
      true,
      Float32Array.of(1),
      Int32Array.of(1),
      [1.5],
      [[1]],
      NDArray.zeros([1, 1]),
    ];
    expect(values.map((x) => m.kind_of(x))).toEqual([
      'double',
      'long',
      'complex',
      'text',
      'flag',
      'floats',
      'ints',
      'floats',
      'matrix',
      'matrix',
    ]);
    expect(m.kind_of('a', { upper: true })).toBe('TEXT');
  });

  test('list their forms when none fits', () =>
    expect(() => m.kind_of(null)).toThrow(/no form that takes \(null\).*\n {2}kind_of\(integer/));

  test('may be operators, or share a name with a specific', () => {
    expect([m.opCross([1, 0, 0], [0, 1, 0]), m.scale(2), m.scale(2, 3)]).toEqual([Float64Array.of(0, 0, 1), 4, 6]);
  });
});
