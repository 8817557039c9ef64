import { testPlugins } from './application.js';

testPlugins(
  ['vite', 'rollup', 'esbuild'],
  [
    { bundler: 'vite', isModule: true },
    { bundler: 'rollup', isModule: true, options: { target: 'wasm' } },
    { bundler: 'esbuild', isModule: false },
  ],
);
