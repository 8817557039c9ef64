// Usage: node --expose-gc service.mjs INSTANCE_JS TASKS. Prints what faults.test.ts checks.
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';

const { createPool } = await import(pathToFileURL(process.argv[2]));
const tasks = Number(process.argv[3]);
const [outcomes, children] = [[], []];

const FAULTS = [
  (m) => m.spin(),
  (m) => m.scribble(),
  (m) => m.add([0], -1),
  (m) => m.hoard(2 ** 24),
  (m, child) => Promise.all([m.spin(), process.kill(child, 'SIGKILL')]),
];

async function serve(pool, k) {
  const fault = k % 10 === 9 ? Math.floor(k / 10) % FAULTS.length : undefined;
  const task = async ({ exports: m }) => {
    if (fault === 0) return FAULTS[0](m);
    const child = await m.pid();
    children.push(child);
    await FAULTS[fault]?.(m, child);
    return [await m.record(k), await m.read_file('input'), await m.total(async () => k * k, 1)];
  };
  const outcome = pool.run(task, { files: { input: String(k) }, timeout: fault === 0 ? 50 : undefined });
  outcomes[k] = await outcome.catch(({ code, signal }) => [code, signal].join(' ').trim());
}

async function usageAfter(from, to) {
  const pool = createPool({ size: 3, memoryLimit: 2 ** 26, stderr: 'ignore' });
  await Promise.all(Array.from({ length: to - from }, (_, i) => serve(pool, from + i)));
  await pool.close();
  for (let round = 0; round < 3; round++) await sleep(20).then(globalThis.gc);
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return { heap: heapUsed + arrayBuffers, descriptors: readdirSync('/dev/fd').length };
}

const early = await usageAfter(0, Math.floor(tasks / 3));
const late = await usageAfter(outcomes.length, tasks);
console.log(JSON.stringify({ outcomes, children, early, late }));
