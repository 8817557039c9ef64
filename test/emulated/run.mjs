// Runs test files under another platform's Node, on packages that this machine builds for it.
// Usage: npm run test:target -- win32-x64|linux-arm64 [-t PATTERN] [FILE or FOLDER ...]
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, openSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const USUAL = [
  'test/platforms/systems.test.ts',
  'test/calls',
  'test/callbacks',
  'test/derived-types',
  'test/module-data',
  'test/errors',
];
/** These run this machine's gfortran themselves. */
const LEFT_OUT = ['optional-arguments.test.ts', 'handles.test.ts'];
const OWN = { 'win32-x64': ['test/emulated/windows.test.mjs'] };

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { test: { type: 'string', short: 't' } },
});
const [target = '', ...places] = positionals;
if (spawnSync(process.execPath, ['scripts/setup.mjs', target], { stdio: 'inherit' }).status !== 0) process.exit(1);

// These need what the setup has just installed and built.
const { rollup } = await import('rollup');
const { default: ts } = await import('typescript');
const { machineFor } = await import('./machines.mjs');
const { serveRequests } = await import('./requests.mjs');

const typescript = {
  resolveId: (id, importer) =>
    importer ? [resolve(importer, '..', id.replace(/\.js$/, '.ts'))].find(existsSync) : null,
  transform: (text, id) =>
    id.endsWith('.ts')
      ? ts.transpileModule(text, { compilerOptions: { target: 'es2022', module: 'esnext' } }).outputText
      : null,
};

/** As deep in the checkout as the test itself, so that its paths to other files still hold. */
async function bundle(test) {
  const file = `node_modules/.cache/emulated-${process.pid}.mjs`;
  const external = (id) => !(id.startsWith('.') || isAbsolute(id)) || id.includes('/dist/');
  await (await rollup({ input: test, external, treeshake: false, plugins: [typescript] })).write({ file });
  return file;
}

const testsIn = (place) =>
  statSync(place).isFile()
    ? [place]
    : readdirSync(place).flatMap((name) =>
        name.endsWith('.test.ts') && !LEFT_OUT.includes(name) ? join(place, name) : [],
      );

const { node, env: machineEnv } = await machineFor(target);
const scratch = mkdtempSync(join(tmpdir(), 'fbind-emulated-'));
for (const folder of ['requests', 'builds']) mkdirSync(join(scratch, folder));
const server = serveRequests(join(scratch, 'requests'), {
  ...process.env,
  FBIND_CACHE_DIR: resolve('node_modules/.cache/fbind'),
});

for (const test of (places.length > 0 ? places : [...USUAL, ...(OWN[target] ?? [])]).flatMap(testsIn)) {
  const [bundled, log] = [await bundle(test), join(scratch, 'log')];
  // Under Wine, Node cannot use a pipe of this system's.
  const output = openSync(log, 'w');
  const args = [...node.slice(1), 'test/emulated/inside.mjs', bundled, scratch, ...(values.test ? [values.test] : [])];
  const env = { ...process.env, ...machineEnv, FBIND_TEST_TARGET: target };
  const [status] = await once(spawn(node[0], args, { env, stdio: ['ignore', output, output] }), 'exit');
  const printed = readFileSync(log, 'utf8');
  console.log(`${test}\n${printed.trimEnd().replace(/^/gm, '  ')}`);
  // A `stop` that got through would end the process with a status of 0.
  if (status !== 0 || !/ passed, 0 failed/.test(printed)) process.exitCode = 1;
  rmSync(bundled);
}
server.close();
rmSync(scratch, { recursive: true, force: true });
