import { describe, expect, test } from 'vitest';
import { isWasm, nativeTest, wrap } from '../support/helpers.js';

const { m } = await wrap(['callbacks/overlapping.f90']);

const ramp = (n, from) => Float64Array.from({ length: n }, (_, i) => from + i);

// The sizes travel in the frame, as copies, and as views.
describe.each([1, 3, 6, 37, 1500, 3000])('two overlapping blocks of %i', (n) => {
  describe.each(['assumed_size', 'declared_out', 'strided', 'short_integers', ...(isWasm ? [] : ['wide_reals'])])(
    'from %s',
    (routine) => {
      const after = async (name, callback) => {
        const w = new Float64Array(2 * n).fill(-1);
        await m[name](callback, w);
        return w.join();
      };

      test('both keep what is written to them', async () => {
        const fill = (second, first) => {
          for (let i = 0; i < n; i++) [first[i], second[i]] = [i, n + i];
        };
        for (const name of [routine, routine, `${routine}Async`])
          expect(await after(name, fill)).toBe(ramp(2 * n, 0).join());
      });

      test('both keep what is returned for them', async () => {
        const give = (_, first) => ({ second: [...ramp(n, n)], first: first.map((old, i) => (i < n ? i : old)) });
        expect(await after(routine, give)).toBe(ramp(2 * n, 0).join());
      });
    },
  );

  test('may be rows of a matrix', () => {
    const a = m.NDArray.zeros([2, n + 1], 'float32');
    m.rows((lower, upper) => {
      for (let j = 0; j < n; j++) {
        upper.set(0, j, j + 1);
        lower.set(0, j, -j - 1);
      }
    }, a);
    expect(a.toArray()).toEqual([
      [...ramp(n, 1), 0],
      [...ramp(n, 1).map((value) => -value), 0],
    ]);
  });
});

test('overlapping strings and logicals keep what is written to them', () => {
  for (const word of ['one', 'two']) {
    const outputs = m.words_and_flags((lastWord, words, lastFlag, flags) => {
      expect([words, flags]).toEqual([
        ['old', 'old'],
        [false, false],
      ]);
      [words[0], lastWord[0], lastFlag[0], flags[0]] = [word, 'end', true, true];
    });
    expect(outputs).toEqual({ words: [word, 'end'], flags: [true, true] });
  }
});

test('a string is lent and returned afresh each time', () => {
  const words = ['abc', 'xyz', '', 'é', 'abcd', 'abc'];
  expect(words.map((word) => m.echoed((given) => given + given, word))).toEqual(words.map((word) => word + word));
  expect(() => m.echoed(() => undefined, 'abc')).toThrow(/must be a string/);
  expect(() => m.echoed(() => 'far too long', 'abc')).toThrow(RangeError);
});

test('a copy that is kept or transferred is no way into Fortran', () => {
  const w = new Float64Array(40);
  let kept = w;
  m.declared_out((second) => {
    kept = second;
  }, w);
  kept.fill(7);
  m.declared_out(() => {}, w);
  structuredClone(kept, { transfer: [kept.buffer] });
  m.declared_out((second) => void second.fill(1, 19), w);
  expect([...w]).toEqual([...Array(39).fill(0), 1]);
});

nativeTest('a view ends even where the copy beside it cannot go back', () => {
  let view = new Float64Array(1);
  const take = (second, first) => {
    view = first;
    structuredClone(second, { transfer: [second.buffer] });
  };
  expect(() => m.declared_out(take, new Float64Array(3000))).toThrow(/second was detached/);
  expect(view.length).toBe(0);
});
