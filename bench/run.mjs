// The benchmark's command. docs/performance.md has its method.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { execa } from 'execa';
import { measureBuilds } from './builds.mjs';
import { measureCalls, rowsNamed } from './calls.mjs';
import { chartOf } from './chart.mjs';
import { claimOf } from './claim.mjs';
import { TABLES } from './shapes/index.mjs';
import { buildTable, measuredRows, shapeTable } from './tables.mjs';
import { inBench } from './tools.mjs';

const PAGE = inBench('../docs/performance.md');
const listing = TABLES.map(({ id, rows }) => `  ${id}: ${rows.map((row) => row.id).join(' ')}`);

const command = new Command('node bench/run.mjs')
  .argument('[names...]', 'tables, rows, or the first words of rows; by default all')
  .option('--quick', 'one process for each contender, and no builds unless named')
  .option('--checkout <folder>', 'the built fbind to measure', (folder) => resolve(folder), resolve(inBench('..')))
  .option('--profile', "write V8's profile of the calls to fbind.cpuprofile")
  .option('--write', 'rewrite the figures of docs/performance.md and of the README')
  .addHelpText('after', `\nTables and their rows:\n${listing.join('\n')}\n  builds`)
  .parse();
const [names, options] = [command.args, command.opts()];
const filters = names.filter((name) => name !== 'builds');
for (const name of filters) {
  if (rowsNamed(name).length === 0) command.error(`no table or row is called '${name}'; see --help`, { exitCode: 2 });
  if (options.write) command.error('--write takes all the tables of calls, or builds alone', { exitCode: 2 });
}

function report(marker, content, path = PAGE) {
  console.log(`\n${content}`);
  if (!options.write) return;
  const between = new RegExp(`(?<=<!-- ${marker} -->\n)[^]*?(?=<!-- end -->)`);
  const page = readFileSync(path, 'utf8');
  if (!between.test(page)) throw new Error(`${path} has no place for the table '${marker}'`);
  const changed = page.replace(between, () => `\n${content}\n\n`);
  writeFileSync(path, changed);
}

async function machine(versions) {
  const gfortran = (await execa('gfortran', ['-dumpfullversion'])).stdout;
  const hardware = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()} (${process.platform}-${process.arch})`;
  const tools = [`Node ${process.versions.node}`, `gfortran ${gfortran}`, ...versions];
  return `Measured on ${hardware}, with ${new Intl.ListFormat('en-GB').format(tools)}.`;
}

if (names.length === 0 || filters.length > 0) {
  const { runs, failed, versions, notes } = await measureCalls(filters, options);
  report('machine', [await machine(versions), ...notes].join('\n\n'));
  for (const table of TABLES) {
    const rows = measuredRows(table, runs);
    if (rows.length > 0) report(table.id, shapeTable(table, rows, options.write ? 'title' : 'id'));
    if (options.write && table.id === 'calls') writeFileSync(inBench('../docs/performance.svg'), chartOf(rows));
  }
  const [calls, workloads] = ['calls', 'workloads'].map((name) =>
    measuredRows(
      TABLES.find(({ id }) => id === name),
      runs,
    ),
  );
  if (filters.length === 0 && calls.every(({ figures }) => figures.fbind && figures.f2py))
    report('speed', claimOf(calls, workloads), inBench('../README.md'));
  for (const { row, contender, error } of failed) console.error(`bench: ${row.id} fails in ${contender}: ${error}`);
  if (failed.length > 0) process.exitCode = 1;
}

if (names.includes('builds') || (names.length === 0 && !options.quick)) {
  const folder = mkdtempSync(join(tmpdir(), 'fbind-bench-'));
  try {
    report('builds', buildTable(await measureBuilds(folder, options)));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
