// Usage: node bench/run.mjs [calls] [async] [builds] [--write]
// With --write, the parts that were run replace theirs in docs/performance.md, and `calls` redraws the chart.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { measureBuilds } from './builds.mjs';
import { measureAsync, measureCalls } from './calls.mjs';
import { chartOf } from './chart.mjs';
import { tablesOf } from './tables.mjs';
import { findPython, inBench } from './tools.mjs';

const PARTS = { calls: measureCalls, async: measureAsync, builds: measureBuilds };
const PAGE = inBench('../docs/performance.md');

async function machine() {
  const printed = async (program, ...args) => (await execa(program, args)).stdout;
  const gfortran = await printed('gfortran', '-dumpfullversion');
  const f2py = await printed(await findPython(), '-c', 'import numpy; print(numpy.__version__)');
  const koffi = (await import('koffi')).default.version;
  const hardware = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()} (${process.platform}-${process.arch})`;
  return `Measured on ${hardware}, with Node ${process.versions.node}, gfortran ${gfortran}, f2py ${f2py} and koffi ${koffi}.`;
}

function replaceInPage(part, content) {
  const between = new RegExp(`(?<=<!-- ${part} -->\n)[^]*?(?=<!-- end -->)`);
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(between, () => `\n${content}\n\n`),
  );
}

const args = process.argv.slice(2);
const writes = args.includes('--write');
const named = args.filter((arg) => arg !== '--write');
if (!named.every((part) => Object.hasOwn(PARTS, part))) {
  console.error(`usage: node bench/run.mjs [${Object.keys(PARTS).join('] [')}] [--write]`);
  process.exit(2);
}

const description = await machine();
console.log(description);
if (writes) replaceInPage('machine', description);
for (const part of named.length > 0 ? named : Object.keys(PARTS)) {
  const folder = mkdtempSync(join(tmpdir(), 'fbind-bench-'));
  try {
    const rows = await PARTS[part](folder);
    console.log(`\n${tablesOf(rows)}`);
    if (writes) replaceInPage(part, tablesOf(rows));
    if (writes && part === 'calls') writeFileSync(inBench('../docs/performance.svg'), chartOf(rows));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
