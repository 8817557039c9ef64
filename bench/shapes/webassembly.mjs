// The same source, built with `--target wasm` and natively.
import { js, ramp, sum } from './snippets.mjs';

const inBoth = (snippet) => ({ wasm: snippet, native: snippet });

const SIDE = 200;
const product = (name) => ({
  runs: inBoth({
    setup: `const [a, b, c] = [0, 1, 2].map(() => ${js.array(SIDE, SIDE)})`,
    call: `${name}(a, b, c)`,
    value: 'c.data[0]',
  }),
  expected: sum(ramp(SIDE).map((k) => (1 + (k - 1) * SIDE) * k)),
});

export const webassembly = {
  id: 'wasm',
  heading: 'In WebAssembly',
  subjects: ['wasm'],
  beside: 'native',
  rows: [
    { id: 'wasm-scalars', title: 'two scalars', runs: inBoth('add(1.5, 2.25)'), expected: 3.75 },
    { id: 'wasm-stencil', title: '20 sweeps of a stencil, 256 x 256', runs: inBoth('relax(256, 20)'), expected: 256 },
    { id: 'wasm-product', title: 'a matrix product in loops, 200 x 200', ...product('multiply') },
    { id: 'wasm-matmul', title: 'the same by `matmul`', ...product('by_matmul') },
    {
      id: 'wasm-sines',
      title: 'a sum of 100,000 sines',
      runs: inBoth('sines(100000)'),
      expected: (Math.sin(50) * Math.sin(50.0005)) / Math.sin(0.0005),
    },
  ],
};
