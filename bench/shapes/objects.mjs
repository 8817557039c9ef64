// What f2py cannot wrap: objects, beside f90wrap, and generics, beside their own specifics.
import { js, LONG_LOOP, ofLength, py, ramp, sum } from './snippets.mjs';

/** `p` is a new point. */
function onPoint(snippet, inPython = snippet) {
  return { fbind: { setup: 'const p = new point()', ...snippet }, f90wrap: { setup: 'p = point()', ...inPython } };
}

const WIDTHS = [8, 32, 32, 4];

function forwardPass(x, outputs) {
  const sums = ramp(outputs).map((i) => sum(x.map((value, j) => value / (i + j + 1))));
  return sums.map((y) => y / (1 + Math.abs(y)));
}

export const objects = {
  id: 'objects',
  heading: 'With objects',
  subjects: ['fbind'],
  beside: 'f90wrap',
  rows: [
    { id: 'method', title: 'a method', runs: onPoint({ call: 'p.shifted(2.25)' }), expected: 3.75 },
    {
      id: 'object-arguments',
      title: 'a function of two objects',
      runs: {
        fbind: { setup: 'const p = new point(), q = new point({ x: 0.25 })', call: 'gap(p, q)' },
        f90wrap: { setup: 'p = point(); q = point(); q.x = 0.25', call: 'gap(p, q)' },
      },
      expected: 1.25,
    },
    { id: 'component', title: 'reading a component', runs: onPoint({ call: 'p.x' }), expected: 1.5 },
    {
      id: 'component-assign',
      title: 'assigning a component',
      runs: onPoint({ before: 'p.y = 2.5', call: '0', value: 'p.y' }),
      expected: 2.5,
    },
    {
      id: 'component-array',
      title: 'reading an array component',
      runs: onPoint({ call: 'p.history' }),
      expected: Array(16).fill(2.5),
    },
    {
      id: 'object-disposed',
      title: 'making an object and disposing of it',
      runs: {
        fbind: { before: 'new point().dispose()', call: '0', value: 'new point().x' },
        f90wrap: { call: 'point()', value: 'r.x' },
      },
      expected: 1.5,
    },
    {
      id: 'object-dropped',
      title: 'making an object and leaving it to the collector',
      runs: { fbind: { call: 'new point()', value: 'r.x' }, f90wrap: { call: 'point()', value: 'r.x' } },
      expected: 1.5,
      garbage: 'all',
      engine: ['finalised', 'call', 'call'],
    },
    ...[
      ['disposed', 'disposing of each', '.dispose()'],
      ['dropped', 'leaving each to the collector', '', ['bare-objects']],
    ].map(([id, how, ending, engine]) => ({
      id: `objects-${id}`,
      title: `one of ${ofLength(LONG_LOOP)} objects made in one loop, ${how}`,
      runs: {
        fbind: {
          before: `for (let i = 1; i < ${LONG_LOOP}; i++) new point()${ending}`,
          call: 'new point().x',
          per: LONG_LOOP,
          on: 'apart',
        },
        f90wrap: { call: 'point()', value: 'r.x' },
      },
      expected: 1.5,
      garbage: 'all',
      engine,
    })),
    {
      id: 'network',
      title: `a neural network's forward pass, ${WIDTHS.join('-')}, an object for each layer`,
      runs: {
        fbind: {
          setup: `const widths = [${WIDTHS}], values = widths.map((n) => ${js.vector('n')});
            const layers = widths.slice(1).map(() => new layer());
            layers.forEach((each, i) => each.connect(widths[i], widths[i + 1]))`,
          before: 'for (let i = 0; i < layers.length; i++) layers[i].forward(values[i], values[i + 1])',
          call: 'values.at(-1)',
        },
        f90wrap: {
          setup: [
            `values = [${WIDTHS.map((n) => py.vector(n))}]`,
            'steps = [(layer(), x, y) for x, y in zip(values, values[1:])]',
            'for each, x, y in steps: each.connect(len(x), len(y))',
          ].join('\n'),
          before: 'for each, x, y in steps: each.forward(x, y)',
          call: 'values[-1]',
        },
      },
      expected: WIDTHS.slice(1).reduce(forwardPass, ramp(WIDTHS[0])),
    },
  ],
};

function generic(id, title, specific, argument, expected, given = 'x') {
  const setup = `const x = ${argument}`;
  const runs = {
    fbind: { setup, call: `norm(${given})` },
    specific: { on: 'fbind', setup, call: `${specific}(${given})` },
  };
  return { id: `generic-${id}`, title, runs, expected };
}

export const generics = {
  id: 'generics',
  heading: 'A generic of seven forms, given',
  subjects: ['fbind'],
  beside: 'specific',
  rows: [
    generic('scalar', 'a number', 'norm_double', '-1.5', 1.5),
    generic('pair', 'two numbers', 'norm_pair', '-1.5', 3, 'x, x'),
    generic('option', 'two numbers and an option', 'norm_pair', '-1.5', 6, 'x, x, { weight: 2 }'),
    generic('singles', 'a `Float32Array` of 8', 'norm_singles', js.vector(8, 'Float32Array'), 36),
    generic('doubles', 'a `Float64Array` of 100', 'norm_doubles', js.vector(100), 5050),
    generic('matrix', 'a 3 x 3 matrix', 'norm_matrix', js.array(3, 3), 45),
  ],
};
