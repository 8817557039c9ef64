// Work in which Fortran's own time counts too.
import { inBoth, js, py, ramp, sum } from './snippets.mjs';

const MATRIX = ramp(4).map((i) => ramp(4).map((j) => (i + j === 5 ? 6 : 1 / (i + 2 * j))));
const RIGHT_SIDE = JSON.stringify(MATRIX.map((row) => [sum(row.map((value, j) => value * (j + 1)))]));

export const workloads = {
  id: 'workloads',
  heading: 'Workload',
  subjects: ['fbind'],
  beside: 'f2py',
  rows: [
    {
      id: 'dgesv',
      topic: 'small systems',
      title: '`dgesv` on 4 x 4, refilled each time',
      runs: {
        fbind: {
          setup: `const a = NDArray.from(${JSON.stringify(MATRIX)}), b = NDArray.from(${RIGHT_SIDE});
            const a0 = a.data.slice(), b0 = b.data.slice(), pivots = new Int32Array(4)`,
          before: 'a.data.set(a0); b.data.set(b0)',
          call: 'gesv(4, 1, a, pivots, b)',
          value: '[r, ...b.data]',
        },
        f2py: {
          setup: [
            `a = np.array(${JSON.stringify(MATRIX)}, order='F'); b = np.array(${RIGHT_SIDE}, order='F')`,
            "a0 = a.copy('F'); b0 = b.copy('F'); pivots = np.zeros(4, 'int32')",
          ].join('\n'),
          before: 'a[...] = a0; b[...] = b0',
          call: 'gesv(4, 1, a, pivots, b)',
          value: '[r, *b[:, 0]]',
        },
      },
      expected: [0, 1, 2, 3, 4],
    },
    {
      id: 'ode-3',
      topic: 'callbacks',
      title: '100 Runge-Kutta steps, 3 equations',
      runs: {
        fbind: {
          setup: `const start = Float64Array.of(1, 0, 1);
            const slope = (y, dy) => { dy[0] = y[1]; dy[1] = -y[0]; dy[2] = -y[2]; }`,
          call: 'integrate(slope, start, 100)',
        },
        f2py: {
          setup: 'start = np.array([1.0, 0, 1])\ndef slope(y, dy): dy[0] = y[1]; dy[1] = -y[0]; dy[2] = -y[2]',
          call: 'integrate(slope, start, 100)',
        },
      },
      expected: [Math.cos(1), -Math.sin(1), Math.exp(-1)],
    },
    {
      id: 'ode-200',
      topic: 'callbacks',
      title: '100 Runge-Kutta steps, 200 equations',
      runs: {
        fbind: {
          setup: `const start = ${js.vector(200)}, rates = start.map((i) => -i / 200);
            const slope = (y, dy) => { for (let i = 0; i < y.length; i++) dy[i] = rates[i] * y[i]; }`,
          call: 'integrate(slope, start, 100)',
        },
        f2py: {
          setup: `start = ${py.vector(200)}; rates = -start / 200\ndef slope(y, dy): np.multiply(rates, y, dy)`,
          call: 'integrate(slope, start, 100)',
        },
      },
      expected: ramp(200).map((i) => i * Math.exp(-i / 200)),
    },
    {
      id: 'in-place',
      topic: 'vectors',
      title: 'a million elements in place',
      runs: inBoth('magnitudes(x)', ({ vector }) => ({ x: `${vector(1e6)}; x[999999] = -7` }), 'x[999999]'),
      expected: 7,
    },
    {
      id: 'row-major',
      topic: 'converted arrays',
      title: 'row-major 1,000 x 1,000, converted',
      runs: {
        fbind: { setup: `const a = ${js.array(1000, 1000)}.transpose()`, call: 'corner(a)' },
        f2py: { setup: `a = ${py.array(1000, 1000)}.T`, call: 'corner(a)' },
      },
      expected: 1000,
      garbage: 'young',
    },
  ],
};
