// Runs one bundled test file in an emulated Node, with the part of Vitest that needs no binary of its own.
// Usage: node inside.mjs BUNDLE SCRATCH [PATTERN]
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startTests } from '@vitest/runner';

const [bundle, scratch] = process.argv.slice(2, 4).map((path) => resolve(path));
const TIMEOUT_MS = 600_000;

Object.assign(process.env, { TMPDIR: scratch, TEMP: scratch, FBIND_TEST_REQUESTS: join(scratch, 'requests') });
process.execPath = process.env.FBIND_TEST_NODE ?? process.execPath;

const config = {
  root: process.cwd(),
  setupFiles: [],
  sequence: { hooks: 'stack' },
  testTimeout: TIMEOUT_MS,
  hookTimeout: TIMEOUT_MS,
  maxConcurrency: 1,
  testNamePattern: process.argv[4] && new RegExp(process.argv[4]),
};
globalThis.__vitest_worker__ = { config, providedContext: { sharedBuilds: join(scratch, 'builds') } };

const counts = { pass: 0, fail: 0, skip: 0 };

function report({ type, name, tasks = [], result }) {
  if (type === 'test') counts[result?.state in counts ? result.state : 'skip']++;
  else if (result?.errors) counts.fail++;
  for (const { message, diff } of result?.errors ?? [])
    console.log(`FAIL ${name}\n${`${message}\n${diff ?? ''}`.trim().slice(0, 2000).replace(/^/gm, '    ')}`);
  tasks.forEach(report);
}

(await startTests([bundle], { config, importFile: (file) => import(pathToFileURL(file)) })).forEach(report);
console.log(`${counts.pass} passed, ${counts.fail} failed, ${counts.skip} skipped`);
process.exit(counts.fail > 0 ? 1 : 0);
