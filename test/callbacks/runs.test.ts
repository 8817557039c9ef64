// The copies that one callback worked on are filled again for the next. Each must still get just its own arrays.
import { describe, expect, test } from 'vitest';
import { nativeTest, wrap } from '../support/helpers.js';

const { m } = await wrap(['callbacks/runs.f90']);

const COLUMNS = 5;
const ramp = (n) => Float64Array.from({ length: n }, (_, i) => i + 1);

const times = (factor) => (x, y) => {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
};

describe.each([2, 9, 70, 500])('columns of %i', (n) => {
  const matrices = () => [ramp(n * COLUMNS), ramp(n * COLUMNS)].map((data) => new m.NDArray(data, [n, COLUMNS]));
  const scaled = (factorOf) => [...ramp(n * COLUMNS)].map((value, i) => value * factorOf(Math.floor(i / n), i % n));

  test.each(['by_columns', 'by_columnsAsync'])('each arrives and goes back, from %s', async (name) => {
    const [x, y] = matrices();
    await m[name](times(2), x, y);
    expect([...y.data]).toEqual(scaled(() => 3));
    await m[name](times(1), x, y, { g: times(10) });
    expect([...y.data]).toEqual(scaled((column) => (column % 2 ? 13 : 4)));
  });

  test('what is written to an input is gone by the next callback', () => {
    const [x, y] = matrices();
    const repeated = new m.NDArray(x.data, [n, COLUMNS], [1, 0]);
    const seen = [];
    m.by_columns((column) => void seen.push(column[0]++), repeated, y);
    expect(seen).toEqual(Array(COLUMNS).fill(1));
  });

  test('a callback may start a run of its own', () => {
    const [[x, y], [innerX, innerY]] = [matrices(), matrices()];
    const nesting = (column, result) => {
      m.by_columns(times(1), innerX, innerY);
      times(2)(column, result);
      m.by_columns(times(1), innerX, innerY);
    };
    m.by_columns(nesting, x, y);
    expect([[...y.data], [...innerY.data]]).toEqual([scaled(() => 3), scaled(() => 1 + 2 * COLUMNS)]);
  });

  test('the changes of one that throws go back, and no later one runs', () => {
    const [x, y] = matrices();
    const failing = (column, result) => {
      times(1)(column, result);
      if (column[0] > 2 * n) throw new Error('enough');
    };
    expect(() => m.by_columns(failing, x, y)).toThrow('enough');
    expect([...y.data]).toEqual(scaled((column) => (column < 3 ? 2 : 1)));
  });

  test('an element that was changed by another name stays so, amid changed ones', () => {
    const [x, y] = matrices();
    const middle = n >> 1;
    const allButMiddle = (column, result) => {
      for (let i = 0; i < n; i++) if (i !== middle) result[i] *= 2;
      y.data[column[0] - 1 + middle] *= -1;
    };
    m.by_columns(allButMiddle, x, y);
    expect([...y.data]).toEqual(scaled((_, row) => (row === middle ? -1 : 2)));
  });

  test('an input that is transferred gives way to another', () => {
    const [x, y] = matrices();
    const taken = [];
    const taking = (column, result) => {
      times(1)(column, result);
      taken.push(structuredClone(column, { transfer: [column.buffer] }));
    };
    m.by_columns(taking, x, y);
    expect([taken.flatMap((each) => [...each]), [...y.data]]).toEqual([scaled(() => 1), scaled(() => 2)]);
  });

  nativeTest("nothing is written to the caller's array once that is transferred", () => {
    const [x, y] = matrices();
    let moved = new Float64Array(0);
    const moving = (column, result) => {
      times(1)(column, result);
      if (column[0] > n) moved = structuredClone(y.data, { transfer: [y.data.buffer] });
    };
    expect(() => m.by_columns(moving, x, y)).toThrow(/detached or shrunk/);
    expect([...moved]).toEqual(scaled((column) => (column === 0 ? 2 : 1)));
  });

  test('the layout and the length may change from one to the next', () => {
    const [x, y] = [ramp(2 * n), new Float64Array(2 * n)];
    m.by_layouts(times(1), x, y, { n });
    const visits = (i) => 2 * Number(i < n) + Number(i % 2 === 0) + Number(i < n - 1);
    expect([...y]).toEqual([...x].map((value, i) => value * visits(i)));
  });
});

test('of each kind and length, just the changed elements go back, each of them whole', () => {
  for (let n = 33; n < 100; n++) {
    const lanes = [1, 1, 1, 2];
    const own = [Int16Array, Int32Array, Float64Array, Float64Array].map((Type, kind) =>
      Type.from({ length: (n + 4) * lanes[kind] }, (_, i) => i + 1),
    );
    const expected = own.map((each) => [...each]);
    let first = 1;
    const f = (...lent) => {
      for (const [kind, data] of lent.slice(0, 4).entries()) {
        const [copy, width] = [data.data ?? data, lanes[kind]];
        const before = expected[kind].slice(first * width, (first + n) * width);
        expect([...copy]).toEqual(before);
        // Another name spoils every element, and the function changes the end of some.
        own[kind].fill(-1 / 3 - first);
        expected[kind] = [...own[kind]];
        for (let i = 0; i < n; i++) {
          if (i % 3 !== n % 3 && i !== 0 && i !== n - 1) continue;
          copy[(i + 1) * width - 1] += 64;
          expected[kind].splice((first + i) * width, width, ...copy.subarray(i * width, (i + 1) * width));
        }
      }
      first++;
    };
    m.by_kinds(f, ...own);
    expect([first, ...own.map((each) => [...each])]).toEqual([4, ...expected]);
  }
});

describe('arrays that are too large to copy', () => {
  const n = 3000;
  const lengths = (arrays) => arrays.map((each) => each.length);

  /** Gives the function, and the large arrays that it has kept. */
  function keeping(more) {
    const kept = [];
    const f = (x, y) => {
      times(1)(x, y);
      if (x.length === n) kept.push(x, y);
      more?.(x, kept);
    };
    return [f, kept];
  }

  test.each(['with_scratch', 'with_scratchAsync'])('each callback of %s sees them as they are', async (name) => {
    expect(await m[name](times(1), n)).toBe(12 * n);
    expect(await m[name]((x, y) => y.map((value, i) => value + 2 * x[i]), n)).toBe(23 * n);
  });

  nativeTest('one that is kept is detached before a callback that does not get it', () => {
    const seen = [];
    const [f, kept] = keeping((x) => x.length < n && seen.push(lengths(kept)));
    m.with_scratch(f, n);
    const [other, otherKept] = keeping();
    m.with_scratch(other, n, { g: () => void seen.push(lengths(otherKept)) });
    expect(seen).toEqual([Array(4).fill(0), Array(4).fill(0)]);
  });

  nativeTest('so it is after a nested run of small ones, which leaves it alone meanwhile', () => {
    const seen = [];
    const [f, kept] = keeping((x) => {
      if (x.length === n) m.with_scratch(times(1), 2);
      seen.push(kept.at(-1).length);
    });
    expect(m.with_scratch(f, n)).toBe(12 * n);
    expect(seen).toEqual([n, n, 0]);
  });

  nativeTest('and as the call ends, even by an error', () => {
    const [x, y] = [ramp(n), ramp(n)].map((data) => new m.NDArray(data, [n, 1]));
    const [f, kept] = keeping();
    m.by_columns(f, x, y);
    const [failing, keptByFailing] = keeping(() => {
      throw new Error('enough');
    });
    expect(() => m.with_scratch(failing, n)).toThrow('enough');
    expect([lengths([...kept, ...keptByFailing]), y.data[n - 1]]).toEqual([[0, 0, 0, 0], 2 * n]);
  });
});

test('a matrix of as many elements and another shape has that shape', () => {
  const k = new Int32Array(24);
  const shapes = [];
  m.by_shapes((a) => {
    shapes.push(a.shape.join(' x '));
    a.set(0, 1, a.get(0, 1) + 1);
  }, k);
  expect(shapes).toEqual(['4 x 6', '4 x 6', '6 x 4', '4 x 6']);
  expect([...k]).toEqual([0, 0, 0, 0, 3, 0, 1, ...Array(17).fill(0)]);
});
