// The commands that print something about this machine or the sources, and build no package.
import { findExecutable } from '../../templates/install/toolchain.mjs';
import { withSettings } from '../api/context.js';
import { doctor, versionOf } from '../api/doctor.js';
import { modelOptions } from '../api/planning.js';
import { read } from '../api/read.js';
import { listPackages, packageFlags } from '../build/tools/pkg-config.js';
import { installHint } from '../build/tools/platform.js';
import { KNOWN_COMPILERS } from '../build/tools/toolchain.js';
import { describePackage } from '../model/describe.js';
import { dumpModel } from '../model/dump.js';
import type { Options } from '../options/types.js';
import { failUsage } from '../options/validate.js';
import { dumpTree } from '../tree/dump.js';
import type { Output, Reporter } from './reporter.js';

function printTable(rows: string[][], stdout: Output): void {
  const width = (column: number): number => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  for (const row of rows)
    stdout.write(
      `${row
        .map((cell, i) => cell.padEnd(widths[i] ?? 0))
        .join('  ')
        .trimEnd()}\n`,
    );
}

export async function printDoctor(options: Options, stdout: Output): Promise<number> {
  const checks = await doctor(options);
  const verdict = (ok: boolean, required: boolean): string => (ok ? 'ok' : required ? 'FAILED' : 'absent');
  printTable(
    checks.map(({ name, ok, required, detail }) => [verdict(ok, required), name, detail]),
    stdout,
  );
  return checks.some(({ ok, required }) => required && !ok) ? 1 : 0;
}

export async function printPackages(names: string[], stdout: Output): Promise<void> {
  if (names.length === 0) printTable([...(await listPackages())], stdout);
  for (const name of names) {
    const { compile, link } = await packageFlags(name);
    stdout.write(`${name}: ${[...compile, ...link].join(' ')}\n`);
  }
}

export async function printCompilers(stdout: Output): Promise<void> {
  const names = [...Object.values(KNOWN_COMPILERS).flat(), 'mpif90', 'caf'].filter((name) => findExecutable(name));
  if (names.length === 0) stdout.write(`There is no Fortran compiler here; ${installHint('gfortran')}\n`);
  printTable(await Promise.all(names.map(async (name) => [`--f90exec=${name}`, await versionOf([name])])), stdout);
}

export async function printTree(
  options: Options,
  lastPass: string | undefined,
  stdout: Output,
  reporter: Reporter,
): Promise<void> {
  const passes = Object.keys((await import('../passes/passes.js')).PASSES);
  if (lastPass !== undefined && !passes.includes(lastPass))
    failUsage(`there is no pass '${lastPass}'`, `the passes are ${passes.join(', ')}`);
  const { tree, diagnostics } = await withSettings(options, (settings, toolchain) =>
    read(settings, toolchain, lastPass),
  );
  reporter.diagnostics(diagnostics);
  stdout.write(`${dumpTree(tree, { bodies: lastPass !== undefined }).trimEnd()}\n`);
}

export async function printModel(options: Options, stdout: Output, reporter: Reporter): Promise<void> {
  await withSettings(options, async (settings, toolchain) => {
    const { tree, units, diagnostics } = await read(settings, toolchain);
    const model = describePackage(tree, modelOptions(settings.name ?? tree.name ?? 'untitled', settings, units));
    reporter.diagnostics([...diagnostics, ...model.diagnostics]);
    stdout.write(dumpModel(model));
  });
}
