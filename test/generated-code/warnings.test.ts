import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, scratchFolder, toolEnv, wrap } from '../support/helpers.js';

const sourcesOf = (folder) => readdirSync(join(root, 'fixtures', folder)).map((file) => `${folder}/${file}`);
const outputOf = (...command) =>
  run(...command).then(
    ({ stderr }) => stderr,
    ({ stdout, stderr }) => stdout + stderr || 'failed',
  );

test.each([
  ['values', sourcesOf('values')],
  ['callbacks', sourcesOf('callbacks'), '--callback', 'rate'],
  ['computed extents', ['extents/computed.f90']],
  ['module data', sourcesOf('state')],
  ['derived types', ['types/zoo.f90', ...sourcesOf('properties')]],
  ['fbind_js', ['bridge/scripting.f90']],
  ['rare forms', sourcesOf('corners')],
])('the code generated for %s compiles with no warning', async (_, sources, ...flags) => {
  const { dir, log } = await wrap(sources, '--noopt', ...flags);
  expect(log).not.toMatch(/the compiler rejects/);
  const objects = join(dir, '.fbind/objects');
  const options = { cwd: scratchFolder(), env: toolEnv };
  const native = (pattern) =>
    readdirSync(join(dir, 'native')).flatMap((name) => (pattern.test(name) ? join(dir, 'native', name) : []));
  const headers = [join(objects, 'include'), join(root, 'node_modules/node-api-headers/include')].map(
    (folder) => `-I${folder}`,
  );
  const strict = [
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'esnext',
    '--lib',
    'esnext',
    '--types',
    'node',
    '--skipLibCheck',
  ];
  // Padding is the fixture's own, and gfortran takes any array of deferred-length strings for uninitialised.
  const excused = ['-Wno-align-commons', '-Wno-uninitialized'];
  // Version 16 takes a section of an assumed-size array for the whole.
  if (Number.parseInt((await run('gfortran', ['-dumpversion'], options)).stdout, 10) >= 16)
    excused.push('-Wno-surprising');
  const outputs = await Promise.all([
    outputOf('gfortran', ['-c', '-Wall', ...excused, `-I${objects}`, ...native(/\.f90$/)], options),
    outputOf('cc', ['-fsyntax-only', '-Wall', '-Wextra', ...headers, ...native(/\.c$/)], options),
    outputOf(join(root, 'node_modules/.bin/tsc'), [...strict, join(dir, 'src/index.ts')], { cwd: root }),
  ]);
  expect(outputs.join('')).toBe('');
});

test('the declared types are those that calls give', async () => {
  const { dir } = await wrap(['corners/kinds.f90', 'values/arrays.f90'], '--noopt');
  writeFileSync(
    join(dir, 'use.mts'),
    `import { arrays, look_up, NDArray, twice } from './index.js';
    const exactly = <T,>() => <U extends T>(value: U & ([T] extends [U] ? unknown : never)) => value;
    exactly<Int32Array<ArrayBuffer>>()(twice(Int32Array.of(1)));
    exactly<Float32Array<ArrayBuffer>>()(twice(Float32Array.of(1)));
    exactly<Float64Array<ArrayBuffer>>()(twice([1]));
    exactly<number>()(twice(1n));
    exactly<string | null>()(look_up(1, { specificName: 'look_up_text' }));
    arrays.label(NDArray.zeros([2, 2]));
    // @ts-expect-error
    arrays.label(NDArray.zeros([2, 2], 'int32'));`,
  );
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'esnext', '--lib', 'esnext'];
  expect(await outputOf(join(root, 'node_modules/.bin/tsc'), [...flags, 'use.mts'], { cwd: dir })).toBe('');
});
