import { describe, expect, test } from 'vitest';
import { collect, isWasm, script, wrap } from '../support/helpers.js';

const { m, dir } = await wrap(['callbacks/solvers.f90', 'callbacks/implicit.f'], '--callback', 'rate');

test('a scalar function, nested in itself', () => {
  expect(m.midpoint((x) => 4 * x, 4)).toBe(2);
  expect(m.midpoint((x) => m.midpoint((y) => 4 * x * y, 2), 2)).toBe(1);
  expect(m.at_two((x) => x ** 3)).toBe(8);
  expect([m.mapped(3), m.mapped(3, { f: (x) => -x })]).toEqual([3, -3]);
});

test('a large local array is not shared between nested calls', () => {
  expect(m.with_scratch((x) => m.with_scratch(() => 0, 10 * x), 1)).toBe(11);
});

test('a wrong result names the callback', () => {
  expect(() => m.midpoint(() => '1', 1)).toThrow(
    new TypeError(`midpoint: f's result must be a number, got the string "1"`),
  );
  expect(() => m.euler(async () => {}, [1], 1)).toThrow(/returned a promise/);
  expect(() => m.midpoint(5, 1)).toThrow(/f must be a function/);
});

test('whatever a callback throws comes out as it is', () => {
  for (const thrown of [undefined, 0, new Error('mine')]) {
    const caught = [];
    try {
      m.midpoint(() => {
        throw thrown;
      }, 1);
    } catch (error) {
      caught.push(error);
    }
    expect(caught).toEqual([thrown]);
  }
});

test('endless recursion is an error like any other', () => {
  const again = () => m.midpoint(again, 1);
  expect(again).toThrow(RangeError);
  expect(m.midpoint(() => 1, 1)).toBe(1);
});

test('a wrapped procedure is passed as it is, if it fits', () => {
  expect(m.midpoint(m.square, 2)).toBe((0.25 ** 2 + 0.75 ** 2) / 2);
  expect(() => m.midpoint(m.negated, 2)).toThrow(/do not fit/);
});

test.each([2, 5000])('arrays of %i are filled or returned, and safe to keep', (n) => {
  const y = new Float64Array(n).fill(1);
  const kept = [];
  m.euler(
    (now, dy, size) => {
      kept.push(now, size);
      dy.set(now);
    },
    y,
    2,
  );
  m.euler((now) => now.map((v) => -v / 2), y, 1);
  m.euler((now) => now, y, 1);
  expect([y[0], y[n - 1], kept[1]]).toEqual([4, 4, n]);
  expect(kept[0].length).toBe(n > 2 && !isWasm ? 0 : n);
  expect(() => m.euler(() => [1], y, 1)).toThrow(RangeError);
});

// Up to eight doubles travel in the frame, and more do not.
describe.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9])('a vector of %i', (n) => {
  const start = () => Float64Array.from({ length: n }, (_, i) => i + 1);
  const times = (factor) => start().map((value) => factor * value);

  test.each([
    ['filled', (now, dy) => dy.set(now)],
    ['returned as a plain array', (now) => [...now]],
    ['returned as it was lent', (now) => now],
  ])('is %s, step after step', async (_, step) => {
    const y = start();
    m.euler(step, y, 3);
    await m.eulerAsync(step, y, 2);
    expect(y).toEqual(times(32));
  });

  test('is not disturbed by a nested call of the same function', () => {
    const y = start();
    let depth = 0;
    const step = (now, dy) => {
      dy.set(now);
      if (depth++ === 0) m.euler(step, new Float64Array(n).fill(-1), 2);
      depth--;
      dy.set(dy.map((value, i) => value + now[i]));
    };
    m.euler(step, y, 2);
    expect(y).toEqual(times(9));
  });
});

test('a small array that the callback takes away is an error only if Fortran needs it back', () => {
  const take = (array) => void structuredClone(array, { transfer: [array.buffer] });
  const y = Float64Array.of(1, 2);
  m.euler(
    (now, dy) => {
      dy.set(now);
      take(now);
    },
    y,
    3,
  );
  expect([...y]).toEqual([8, 16]);
  expect(() => m.euler((_, dy) => take(dy), y, 3)).toThrow(/dy was detached/);
});

describe.each([4, 100, 3000])('a module array of %i that is lent', (n) => {
  const { solvers } = m;
  const reset = () =>
    Object.assign(solvers, {
      store: Array(n).fill(Number.NaN),
      counts: [Array(n).fill(0)],
      marks: [false, false, false],
    });

  test('keeps what is written to it by another way', () => {
    reset();
    m.lend_own(() => {
      solvers.store[1] = (solvers.store[1] || 0) + 1;
      solvers.counts.data[1]++;
      solvers.marks = [true, solvers.marks[0], false];
    });
    expect([solvers.store[1], solvers.counts.data[1], solvers.marks]).toEqual([2, 2, [true, true, false]]);
  });

  test('gets the least change that the callback makes', () => {
    reset();
    solvers.store.fill(0);
    m.lend_own((y, k, b) => {
      y[n - 1] = -0;
      k.data[n - 1]++;
      b[2] = true;
    });
    expect([solvers.store[n - 1], solvers.counts.data[n - 1], solvers.marks]).toEqual([-0, 2, [false, false, true]]);
  });

  test('may be freed by a callback that leaves it alone', () => {
    for (let i = 0; i < 20; i++) {
      reset();
      m.lend_own(() => void Object.assign(solvers, { store: null, counts: [[i]] }));
      expect([solvers.store, solvers.counts.toArray()]).toEqual([null, [[i]]]);
    }
  });

  test('as a target is the same memory under both names', () => {
    reset();
    m.share_own((y) => {
      y[0] = 3;
      solvers.store[1] = solvers.store[0] + 1;
      y[2] = y[1] + 1;
    });
    expect([...solvers.store.subarray(0, 3)]).toEqual([3, 4, 5]);
  });
});

test('a throw ends a long run of callbacks there and then', () => {
  let calls = 0;
  const tired = () => {
    if (++calls === 50_000) throw new Error('enough');
    return 1;
  };
  expect(() => m.midpoint(tired, 100_000)).toThrow('enough');
  expect([calls, m.midpoint(() => 1, 2 ** 16)]).toEqual([50_000, 1]);
});

test('a view is detached ahead of the first callback after its memory was freed', () => {
  const seen = [];
  let view = new Float64Array(0);
  m.refill_between((round) => {
    seen.push(view.length);
    view = m.solvers.store;
    return round;
  }, 4);
  expect(seen).toEqual([0, 1, 0, 3]);
});

// The sanitizer reports this fault itself.
test.skipIf(process.env.LD_PRELOAD)('endless recursion in Fortran throws, though each level calls back', () => {
  for (let i = 0; i < 2; i++) expect(() => m.descend(() => 1, 0)).toThrow(/the stack overflowed/);
  expect(m.descend((depth) => (depth < 5 ? 1 : 0), 0)).toBe(5);
});

test('every kind of value goes either way', () => {
  const outputs = m.everything((text, rows, z, big, flags, extra) => {
    expect([text, rows.toArray(), z, big, flags, extra]).toEqual([
      'héllo',
      [
        [1, 4],
        [3, 6],
      ],
      { re: 1, im: 2 },
      2n ** 60n,
      [true, false],
      undefined,
    ]);
    rows.set(1, 1, 16);
    flags[1] = true;
    return { tag: 'done', count: 3 };
  });
  expect(outputs).toEqual({ name: 'done', total: 31 + 300 + 2000 });
  expect(() => m.everything(() => ({ tag: 'x' }))).toThrow(/count must be a whole number/);
  expect(
    m.gathered(
      (n) => [1, 2, n],
      () => [7, 7],
      (word) => `<${word}> `,
    ),
  ).toBe('<6.0 2> ');
});

test('a stored callback lasts until it is given again', async () => {
  m.choose((x) => x + 1);
  await collect();
  expect(m.use_chosen(1)).toBe(2);
  for (let i = 0; i < 40_000; i++) m.choose((x) => x + i);
  expect(m.use_chosen(1)).toBe(40_000);
});

test('a procedure pointer is a property', () => {
  const mine = (x) => -x;
  m.solvers.chosen = mine;
  expect([m.solvers.chosen, m.use_chosen(2)]).toEqual([mine, -2]);
  m.solvers.chosen = m.square;
  expect([m.solvers.chosen, m.use_chosen(3)]).toEqual([m.square, 9]);
  m.solvers.chosen = null;
  expect(m.solvers.chosen).toBe(null);
});

test('an interface is found in the routine that a bare external is passed on to', () => {
  const [x, work] = [[1, 2], new Float64Array(3)];
  const info = m.outer(
    (now, scratch, iflag, n) => {
      scratch.set([now[1], iflag, n]);
      return { iflag: scratch.length };
    },
    x,
    work,
  );
  expect([info, ...work]).toEqual([3, 2, 1, 2]);
});

test('an external is set on Callbacks', () => {
  expect(() => m.rates(1)).toThrow(/Callbacks\.rate is not set/);
  m.Callbacks.rate = (x) => 10 * x;
  expect(m.rates(1)).toBe(30);
});

test('taking an array away during a callback ends the call', () => {
  const y = new Float64Array(100);
  expect(() => m.euler(() => void structuredClone(y, { transfer: [y.buffer] }), y, 2)).toThrow(/detached/);
});

test('printing from a callback that a print called is an error, and not a hang', async () => {
  const { stdout } = await script(
    dir,
    'try { m.shown(() => (m.shown(() => 1), 2)) } catch (e) { console.log(e.code) } m.shown(() => 3)',
  );
  expect(stdout.trim()).toBe('IO\n3.0');
});
