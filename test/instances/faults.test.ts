// A service under fire. It runs in a process of its own, whose memory and descriptors are then its alone.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { nativeTest, root, run, scratchFolder } from '../support/helpers.js';
import { isRunning } from '../support/processes.js';
import { dir } from './lake.js';

const TASKS = 1000;

nativeTest(
  `of ${TASKS} tasks a tenth fail, each in its own way, and the others are right`,
  {
    timeout: 900_000,
  },
  async () => {
    const temporary = scratchFolder();
    const command = ['--expose-gc', join(root, 'test/instances/service.mjs'), join(dir, 'instance.js'), String(TASKS)];
    const { stdout } = await run(process.execPath, command, { env: { ...process.env, TMPDIR: temporary } });
    const { outcomes, children, early, late } = JSON.parse(stdout);

    const faults = ['TIMEOUT', 'CRASH SIGSEGV', 'STOP', 'MEMORY', 'CRASH SIGKILL'];
    const expected = (k) => (k % 10 === 9 ? faults[Math.floor(k / 10) % 5] : [1, k, k * k]);
    expect(outcomes).toEqual(Array.from({ length: TASKS }, (_, k) => expected(k)));
    expect([children.filter(isRunning), readdirSync(temporary)]).toEqual([[], []]);
    expect(late.descriptors).toBe(early.descriptors);
    expect(late.heap - early.heap).toBeLessThan(2 ** 20);
  },
);
