// The other ways from Node to Fortran, and asynchronous calls.
import { calls } from './calls.mjs';

export const addons = {
  id: 'addons',
  heading: 'Call',
  subjects: ['fbind', 'koffi'],
  beside: 'Node-API',
  rows: calls.rows
    .filter(({ id }) => ['scalars', 'dot-8', 'new-8', 'callback-scalar'].includes(id))
    .map(({ id, engine, runs: { fbind }, ...row }) => ({
      ...row,
      id: `addon-${id}`,
      runs: { fbind, koffi: fbind, 'Node-API': fbind },
    })),
};

const TERMS = 1e7;
const EULER_GAMMA = 0.5772156649015329;
const empty = { call: 'await nothingAsync()', value: 'r === undefined' };

export const asynchronous = {
  id: 'async',
  heading: 'Asynchronous',
  subjects: ['fbind'],
  beside: 'other',
  rows: [
    {
      id: 'async-empty',
      title: "an empty call, beside koffi's",
      runs: { fbind: { ...empty, on: 'threaded' }, other: { ...empty, on: 'koffi' } },
      expected: true,
    },
    {
      id: 'async-then-sync',
      title: 'two scalars after an asynchronous call, beside before any',
      runs: {
        fbind: { on: 'threaded', setup: 'await nothingAsync()', call: 'add(1.5, 2.25)' },
        other: { on: 'fbind', call: 'add(1.5, 2.25)' },
      },
      expected: 3.75,
    },
    {
      id: 'async-two',
      title: 'two long threadsafe calls at once, beside one',
      runs: {
        fbind: {
          on: 'threaded',
          call: `await Promise.all([harmonicAsync(${TERMS}), harmonicAsync(${TERMS})])`,
          value: '(r[0] + r[1]) / 2',
        },
        other: { on: 'threaded', call: `await harmonicAsync(${TERMS})` },
      },
      expected: Math.log(TERMS) + EULER_GAMMA + 1 / (2 * TERMS),
    },
  ],
};
