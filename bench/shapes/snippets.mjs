// What the rows are made of.

/**
 * @typedef {object} Snippet A piece of JavaScript or Python, with the names of its contender's package in scope.
 * @property {string} [setup] Statements that run once.
 * @property {string} [before] A statement that runs, and is timed, before each call.
 * @property {string} call The expression that is timed. In JavaScript it may `await`.
 * @property {string} [value] An expression of the result `r`, which has to be the row's `expected`.
 * @property {number} [per] In place of the row's.
 * @property {string} [on] The contender that runs it, unless that is its column.
 *
 * @typedef {object} Row
 * @property {string} id What a filter matches.
 * @property {string} title
 * @property {Record<string, Snippet | string>} runs By column. A string is a `call`.
 * @property {unknown} expected
 * @property {number} [per] How many pieces of work one call does.
 * @property {'young' | 'all'} [garbage] It leaves memory outside V8's heap, which this collection gives back.
 * @property {string[]} [engine] The rows of engine.mjs or bare.mjs that it cannot do without.
 * @property {string[]} [pooledEngine] The same, with `--pool-results`.
 * @property {string} [topic] What the README calls it, with others, if it is slower than its peer.
 *
 * @typedef {object} Table
 * @property {string} id What a filter matches, and its marker in docs/performance.md.
 * @property {string} heading Of its first column.
 * @property {string[]} subjects The columns that get a ratio.
 * @property {string} [beside] The column that they are divided by.
 * @property {boolean} [mean] Whether the geometric mean of the ratios is given.
 * @property {Row[]} rows
 */

/** How many callbacks a row's call makes, and how many objects its long loop. */
export const CALLBACKS = 1000;
export const LONG_LOOP = 250_000;
export const WORDS = "['one', 'two', 'three', 'four']";

export const digits = (n) => '0123456789'.repeat(n / 10);
export const ofLength = (n) => n.toLocaleString('en');

/** 1, 2, ... n. */
export const ramp = (n) => Array.from({ length: n }, (_, i) => i + 1);
export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The same numbers as source text. */
export const js = {
  vector: (n, Type = 'Float64Array') => `${Type}.from({ length: ${n} }, (_, i) => i + 1)`,
  array: (...shape) => `new NDArray(${js.vector(shape.reduce((a, b) => a * b))}, [${shape}])`,
};
export const py = {
  vector: (n, dtype = 'float64') => `np.arange(1, ${n + 1}, dtype='${dtype}')`,
  array: (...shape) => `${py.vector(shape.reduce((a, b) => a * b))}.reshape((${shape}), order='F')`,
};

/** The runs of a row whose call reads the same in both languages. `values` gives its arguments, from `js` or `py`. */
export function inBoth(call, values = () => ({}), value = 'r') {
  const setup = (language, keyword) =>
    Object.entries(values(language))
      .map(([name, value]) => `${keyword}${name} = ${value}`)
      .join('; ');
  return { fbind: { setup: setup(js, 'const '), call, value }, f2py: { setup: setup(py, ''), call, value } };
}

/** Measures it with `--pool-results` too. */
export const pooled = (runs) => ({ ...runs, pooled: runs.fbind });
