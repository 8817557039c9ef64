// Records what a release offers and writes, for test/promises to hold later versions to.
// Usage: node scripts/record-release.mjs CHECKOUT
// CHECKOUT is the release, built. test/promises/releases/VERSION/project must already hold its inputs and programs.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { pack } from '../test/promises/archive.mjs';
import { compileAndRun } from '../test/promises/programs.mjs';
import { nodesOf, surfaceOf } from '../test/promises/surface.mjs';

if (process.argv.length !== 3) {
  console.error('usage: node scripts/record-release.mjs CHECKOUT');
  process.exit(2);
}
const checkout = resolve(process.argv[2]);
const fromRelease = (path) => import(pathToFileURL(join(checkout, 'dist', path)));
const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const record = fileURLToPath(new URL(`../test/promises/releases/${manifest.version}`, import.meta.url));
const write = (name, lines) => writeFileSync(join(record, name), `${lines.join('\n')}\n`);
const writeJson = (name, values) =>
  write(
    name,
    values.map((value) => JSON.stringify(value)),
  );

const SOURCES = ['library.f90', 'legacy.f'];
const SAMPLES = { switch: [], count: ['2'], object: ['{"a":1}'], names: ['a,b'], 'names or switch': ['a,b'] };
/** The spellings that are no row of the table of options. */
const OTHER_SPELLINGS = `-w; --watch; --dump-tree; --help-link; --help-fcompiler; --help-compiler; --print-include-dir;
  --mod-name a; --fcompiler-exec a; --f90compiler-exec a; --includes a; -g; only: a b : c.f; skip: a b : c.f; --threadsafe;
  --include-paths a:b; --include_paths a:b; -include<a.h>; --link-lapack; -Wl,-z,now; -Wall; -O2; -ffast-math; -std=legacy;
  -march=native; -cpp; -nocpp; -pedantic; -pthread; -DA=1; -UA; -Ia; -La; -la; -j2; --opt=-O1; -- -a.f`;

async function recordFlags() {
  const { OPTIONS } = await fromRelease('options/table.js');
  const { parseCommandLine } = await fromRelease('cli/program.js');
  const lines = [...OPTIONS.values()].flatMap(({ flag = '', kind, choices }) => {
    const names = flag.match(/(?<![^ ])-[^ ,]+/g) ?? [];
    const spellings = names.flatMap((name) => [name.replace('[no-]', ''), name.replace('[no-]', 'no-')]);
    const values = choices?.map((choice) => [choice]) ?? [SAMPLES[kind] ?? ['a']];
    return [...new Set(spellings)].flatMap((spelling) => values.map((value) => [spelling, ...value]));
  });
  const others = OTHER_SPELLINGS.split(';').map((line) => line.trim().split(' '));
  const meanings = [...lines, ...others].map((args) => {
    const { operands, options, actions } = parseCommandLine(args, process, '.');
    return Object.keys(options).length > 0 ? { args, operands, options } : { args, operands, actions };
  });
  writeJson('flags.jsonl', meanings);
  writeJson(
    'options.jsonl',
    [...OPTIONS].map(([name, { kind, choices }]) => ({ name, kind, choices })),
  );
}

async function recordProject(project) {
  const fbind = (...args) =>
    execFileSync(process.execPath, [join(checkout, 'bin/fbind.js'), ...args], { cwd: project });
  cpSync(join(record, 'project'), project, { recursive: true });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(checkout, join(project, 'node_modules/fbind'));

  fbind();
  compileAndRun(project, 'stored');
  write('stored-exports.txt', surfaceOf(join(project, 'stored')));
  writeFileSync(join(record, 'stored.json.br'), pack(project, 'stored'));
  rmSync(join(project, 'fbind.config.json'));

  const flags = ['-m', 'm', '--infer-intent', '--callback', 'rate', ...SOURCES];
  fbind(...flags, '--noopt');
  compileAndRun(project, 'calls');
  write('package-exports.txt', surfaceOf(join(project, 'm')));
  fbind(...flags, '-h', 'm.pyf');
  cpSync(join(project, 'm.pyf'), join(record, 'm.pyf'));

  compileAndRun(project, 'api');
  const api = await fromRelease('index.js');
  writeJson('tree.jsonl', nodesOf(api, await api.parse(SOURCES, { cwd: project })));
  const subpaths = Object.keys(manifest.exports).map((path) => `subpath ${path}`);
  write('api-exports.txt', [...subpaths, ...surfaceOf(join(checkout, 'dist'))]);
}

const project = realpathSync(mkdtempSync(join(tmpdir(), 'fbind-release-')));
try {
  await recordFlags();
  await recordProject(project);
} finally {
  rmSync(project, { recursive: true, force: true });
}
