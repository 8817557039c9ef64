// What fbind generates for each of inputs/ is committed in outputs/, so that a change to it shows in review. These are
// a record, not a proof that the code is right. FBIND_REFRESH=1 writes them afresh.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { expect, test } from 'vitest';
import { generate, type Options } from '../../dist/index.js';
import { filesIn } from '../support/files.mjs';
import { root, scratchFolder } from '../support/helpers.js';

const INPUTS = join(root, 'test/reference/inputs');
const OUTPUTS = join(root, 'test/reference/outputs');
const REFRESHES = Boolean(process.env.FBIND_REFRESH);

const OPTIONS: Record<string, Options> = {
  'fortran-77': { callbacks: ['rate'] },
  'f90wrap-style': { naming: 'camel', constructors: ['water_tank_init'], moveMethods: true, shortenRoutineNames: true },
};

const CODE = /\.(ts|c|h|f90)$/;
/** fbind's own state, the user's sources, the files that only join others for build systems, and the runtime. */
const NOT_PRINTED = /^(\.fbind\/|fortran\/|m-)|(^|\/)(runtime[./]|frame\.|fbind_support\.)/;

const textsIn = (folder) => filesIn(folder).map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
const copied = new Set(textsIn(join(root, 'templates')).map(([, text]) => text));
const cases = readdirSync(INPUTS).map((file) => [parse(file).name, file]);

function lineOf({ location, severity, message, hint }) {
  const place = location ? `${basename(location.file)}:${location.line}:${location.column}: ` : '';
  return `${place}${severity}: ${message}${hint ? ` (${hint})` : ''}\n`;
}

async function outputsOf(name, file) {
  const outDir = join(scratchFolder(), 'm');
  const options = { name: 'm', cwd: INPUTS, sources: [file], outDir, ...OPTIONS[name] };
  const { diagnostics, fingerprint } = await generate(options);
  const code = textsIn(outDir)
    .filter(([path, text]) => CODE.test(path) && !NOT_PRINTED.test(path) && !copied.has(text))
    .map(([path, text]) => [path, text.replaceAll(fingerprint, 'FINGERPRINT')]);
  const said = diagnostics.length > 0 ? [['diagnostics.txt', diagnostics.map(lineOf).join('')]] : [];
  return Object.fromEntries([...code, ...said]);
}

if (REFRESHES) {
  for (const name of readdirSync(OUTPUTS)) {
    if (!cases.some(([known]) => known === name)) rmSync(join(OUTPUTS, name), { recursive: true });
  }
}

test.each(cases)('%s', async (name, file) => {
  const folder = join(OUTPUTS, name);
  const outputs = await outputsOf(name, file);
  if (REFRESHES) {
    rmSync(folder, { recursive: true, force: true });
    for (const [path, text] of Object.entries(outputs)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
  }
  const advice = 'if the change is meant, run this with FBIND_REFRESH=1';
  expect(Object.keys(outputs).sort(), advice).toEqual(filesIn(folder));
  for (const [path, text] of textsIn(folder)) expect.soft(outputs[path], `${path}: ${advice}`).toBe(text);
});

test('the outputs are of these inputs, and in every language', () => {
  expect(readdirSync(OUTPUTS).sort()).toEqual(cases.map(([name]) => name).sort());
  for (const language of [/(?<!\.d)\.ts$/, /\.d\.ts$/, /\.c$/, /\.f90$/, /diagnostics\.txt$/]) {
    expect(filesIn(OUTPUTS)).toContainEqual(expect.stringMatching(language));
  }
});
