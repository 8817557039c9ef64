import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run, scratchFolder, toolEnv, wrap } from '../support/helpers.js';
import { call } from './procedure-call.js';
import { procedure } from './procedure-model.js';
import { body, definition, driver, ending, HALVED, inFixedForm } from './procedure-source.js';
import { isLong, seed, timeout } from './settings.js';

const [BATCH, BATCHES] = isLong ? [250, 20] : [80, 1];
const sourceOf = ({ model, name }) => [...definition(model, name), ...body(model), ending(model)];

function writeSources(folder, all) {
  const write = (name, lines) => {
    writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
    return join(folder, name);
  };
  const unit = (module, fixedForm) => {
    const those = (external) => all.filter(({ model }) => model.fixedForm === fixedForm && model.external === external);
    return [
      `module ${module}`,
      'private :: halved',
      'contains',
      ...HALVED,
      ...those(false).flatMap(sourceOf),
      'end module',
      ...those(true).flatMap(sourceOf),
    ];
  };
  const calls = all.map(({ name }) => `call drive_${name}()`);
  const drivers = all.flatMap(({ model, name }) => driver(model, name));
  return {
    sources: [write('free.f90', unit('free', false)), write('fixed.f', inFixedForm(unit('fixed', true)))],
    main: write('main.f90', ['use free', 'use fixed', ...calls, 'contains', ...drivers, 'end']),
  };
}

async function agreesWithDriver(models) {
  const all = models.map((model, i) => ({ model, name: `p${i}` }));
  const folder = scratchFolder();
  const { sources, main } = writeSources(folder, all);
  const options = { cwd: folder, env: toolEnv, maxBuffer: 2 ** 26 };
  const [{ m, log }] = await Promise.all([
    wrap(sources, '--opt=-O1', '-ffree-line-length-none'),
    run('gfortran', ['-w', '-ffree-line-length-none', '-o', 'driver', ...sources, main], options),
  ]);
  expect(log).not.toMatch(/not wrapped|cannot be checked/);
  const printed = (await run(join(folder, 'driver'), [], options)).stdout.split('\n');
  for (const each of all) {
    const expected = printed.filter((line) => line.startsWith(`${each.name} `));
    const layouts = each.model.args.map(({ layout }) => layout);
    const got = await call(m, each.model, each.name).catch(String);
    expect.soft(got, `${definition(each.model, each.name).join('\n')}\nwith ${layouts}`).toEqual(expected);
  }
}

test(`${BATCH * BATCHES} random procedures give what a Fortran driver gets`, { timeout }, async () => {
  const batch = fc.array(procedure, { minLength: BATCH, maxLength: BATCH });
  // Each try is a build, so a failure is shown as it is and not shrunk.
  for (const models of fc.sample(batch, { seed, numRuns: BATCHES })) await agreesWithDriver(models);
});
