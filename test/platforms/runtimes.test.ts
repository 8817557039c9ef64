// One program in each runtime, and with each compiler. `npm run test:managers` adds Bun and Deno, which it installs.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { findExecutable } from '../../templates/install/toolchain.mjs';
import { root, run, scratchFolder } from '../support/helpers.js';
import { wrapShared } from '../support/shared-builds.js';

const TOOLS = join(root, 'node_modules/.cache/runtimes');
const BUILDS = {
  native: () => wrapShared(['instances/lake.f90', 'instances/faults.f90']),
  wasm: () => wrapShared(['instances/lake.f90'], '--target', 'wasm'),
};

async function expectTour([program, ...flags], dir, backend, printed = 'é\n') {
  const { stdout } = await run(program, [...flags, join(root, 'test/platforms/tour.mjs'), dir], { timeout: 120_000 });
  expect(JSON.parse(stdout)).toEqual({
    backend,
    values: [[2, 3], 'é!', 6],
    objects: [10 - 2 * 3, 3],
    callbacks: [1 + 4 + 9, 1 + 2 + 3],
    stopped: 'STOP',
    instance: [printed, 4, 1 + 4],
    stuck: 'TIMEOUT',
    fresh: 1,
  });
}

test.each(Object.keys(BUILDS))('Node runs a %s package', async (backend) => {
  await expectTour([process.execPath], (await BUILDS[backend]()).dir, backend);
});

test.runIf(findExecutable('flang-new-19'))('and an addon that flang compiled', async () => {
  const { dir } = await wrapShared(['instances/lake.f90'], '--f90exec', 'flang-new-19');
  // Its output may come late.
  await expectTour([process.execPath], dir, 'native', expect.any(String));
});

describe.runIf(process.env.FBIND_TEST_MANAGERS).each([['bun'], ['deno', 'run', '-A']])('%s', (name, ...flags) => {
  const command = [join(TOOLS, 'node_modules/.bin', name), ...flags];

  beforeAll(async () => {
    mkdirSync(TOOLS, { recursive: true });
    writeFileSync(join(TOOLS, 'package.json'), JSON.stringify({ dependencies: { bun: '1', deno: '2' } }));
    await run('npm', ['install', '--no-audit', '--no-fund'], { cwd: TOOLS });
  });

  test.each(Object.keys(BUILDS))('runs a %s package', async (backend) => {
    await expectTour(command, (await BUILDS[backend]()).dir, backend);
  });

  test('runs the command', async () => {
    const dir = join(scratchFolder(), 'm');
    const build = [join(root, 'bin/fbind.js'), '-m', 'm', '-o', dir, join(root, 'fixtures/instances/lake.f90')];
    await run(command[0], [...flags, ...build]);
    await expectTour([process.execPath], dir, 'native');
  });
});
