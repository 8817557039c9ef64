import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generate, type Options, parse, signature } from '../../dist/index.js';
import { root, scratchFile, scratchFolder } from '../support/helpers.js';

const fixtures = readdirSync(join(root, 'fixtures'), { recursive: true, encoding: 'utf8' })
  .filter((file) => /\.(f|for|f\d\d|pyf)(\.src)?$/i.test(file) && !file.includes('fpm'))
  .sort();

const write = async (sources: string[], options: Options = {}): Promise<string> =>
  (await signature({ ...options, name: 'm', sources })).text;

/** The generated files that decide what a package does. */
async function generated(sources: string[], options: Options = {}): Promise<Record<string, string>> {
  const { outDir } = await generate({ ...options, name: 'm', sources, outDir: join(scratchFolder(), 'm') });
  const files = readdirSync(outDir, { recursive: true, encoding: 'utf8' });
  const own = files.filter((file) => /^(src.index\.ts|index\.d\.ts|m-shim\.f90|native.shim\.c)$/.test(file));
  return Object.fromEntries(own.map((file) => [file, readFileSync(join(outDir, file), 'utf8')]));
}

describe.each(fixtures)('%s', (fixture) => {
  const file = join(root, 'fixtures', fixture);
  const beside = /\.pyf/.test(fixture) ? [] : [file];

  test('its signature file is written again as it is, alone and beside the source', async () => {
    const text = await write([file]);
    const written = scratchFile('m.pyf', text);
    expect(await write([written])).toBe(text);
    expect(await write([written, ...beside])).toBe(text);
  });

  test('its signature file gives the same package', async () => {
    const written = scratchFile('m.pyf', await write([file]));
    const direct = await generated([file]);
    expect(Object.keys(direct).length).toBeGreaterThan(1);
    expect(await generated([written, ...beside])).toEqual(direct);
  });
});

test('inferred intents and extents are written, and give the same package without the flag', async () => {
  const legacy = join(root, 'fixtures/reading/legacy.f');
  const text = await write([legacy], { inferIntent: true });
  expect(text).toMatch(/intent\(out\) :: total/);
  expect(text).toContain('!fbind extent(n) :: a');
  expect(await generated([scratchFile('m.pyf', text), legacy])).toEqual(
    await generated([legacy], { inferIntent: true }),
  );
});

test('what is left out stays out, and --callback is kept', async () => {
  const sources = ['reading/modules.f90', 'reading/legacy.f'].map((name) => join(root, 'fixtures', name));
  const options = { only: ['drawing', 'flow'], callbacks: ['unseen'] };
  const written = scratchFile('m.pyf', await write(sources, options));
  expect(await generated([written, ...sources])).toEqual(await generated(sources, options));
});

test('what could not be read stays refused until it is mended', async () => {
  const text = await write([scratchFile('a.f90', 'subroutine s(x)\nuse far\nreal(wp) x\nend\n')]);
  const { procedures } = await parse([scratchFile('m.pyf', text)]);
  expect(procedures[0]?.arguments[0]?.problem).toContain("the module 'far'");
});
