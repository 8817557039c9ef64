import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { dir } from './lake.js';

const PROGRAM = `
import { createInstance, createPool, FortranError, type Instance, type Remote } from ${JSON.stringify(join(dir, 'instance.js'))};

await using one: Instance = await createInstance({ timeout: 1, files: { a: 'text' }, stdout: (text) => text.length });
const { sluice, gate, lake, kind_of, total, field_sum, squares, inspect, add } = one.exports;
await using made: Remote.gate = await new sluice({ rate: 2, spare: { rate: 1 } });
const numbers: number[] = [await made.drain(1), await made.drainAsync(1), await made.rate, await gate.doubled(1)];
numbers.push(await kind_of(made), await kind_of('a', { abortSignal: AbortSignal.abort() }), await one.exports.depth);
numbers.push(await total(async (t) => t, 1), await total(one.exports.square, 1), await field_sum((x, y) => y.set(x), 1));
if (made instanceof sluice) numbers.push(await (await made.spare).rate);
const values: Float64Array = await squares(3);
await inspect(async (which) => one.assign(which, { rate: await which.rate }), made);
await one.assign(lake, { level: 1, history: [1, 2] });
const title: string = await createPool({ size: 1, setup: ({ exports }) => exports.spin() }).run(({ exports }) => exports.lake.title);
await add(values, title.length).catch((error) => error instanceof FortranError && error.code === 'CRASH' && error.signal);

// @ts-expect-error
lake.level = Promise.resolve(1);
// @ts-expect-error
await one.assign(lake, { depth: 1 });
// @ts-expect-error
await one.assign(made, { rate: 'fast' });
// @ts-expect-error
await kind_of(await new one.exports.tracked());
// @ts-expect-error
await total(async () => 'text', 1);
// @ts-expect-error
numbers.push(made.drain(1));
`;

test('the declarations take what an instance does, and no more', async () => {
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', types: [] };
  const project = new Project({
    'main.mts': PROGRAM,
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, lib: ['esnext', 'dom'] } }),
  });
  expect(await project.spawn(['tsc'])).toMatchObject({ status: 0, stdout: '' });
});

test('they keep the comments', () => {
  const declared = readFileSync(join(dir, 'instance.d.ts'), 'utf8');
  expect(declared).toMatch(/Lets water out\.[^/]*\*\/\s+drain\(/);
  expect(declared).toMatch(/Metres above the sill\.[^/]*\*\/\s+readonly level/);
});
