// Builds the addon with the compilers alone, as the first of the given files that can be written. The package runs
// this when it is loaded and has no binary. Of processes that do so together, one builds and the others wait.
// Usage: node install/build.mjs FILE...
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Compilation, compiler, linkArguments, recipe } from './compile.mjs';
import { acquireLock } from './lock.mjs';
import { responseFile } from './toolchain.mjs';

/** The wrappers were written for one size of C's `long`. With another they would pass wrong values. */
function requireSameSizes() {
  const bytes = process.platform !== 'win32' && /64|s390x/.test(process.arch) ? 8 : 4;
  const pointer = /64|s390x/.test(process.arch) ? 8 : 4;
  if (recipe.sizes.long === bytes && recipe.sizes.pointer === pointer) return;
  throw new Error("Its sources were prepared for a system where C's types have other sizes.");
}

async function claimFirst(files) {
  const refusals = [];
  for (const file of files) {
    try {
      mkdirSync(dirname(file), { recursive: true });
      return { file, release: await acquireLock(`${file}.lock`) };
    } catch (error) {
      refusals.push(`${dirname(file)} (${error.code})`);
    }
  }
  throw new Error(`It cannot be written to ${refusals.join(' or ')}. Name a folder for it in FBIND_CACHE_DIR.`);
}

function workFolder(file) {
  try {
    return mkdtempSync(join(tmpdir(), 'fbind-build-'));
  } catch {
    return mkdtempSync(`${file}.`);
  }
}

async function build(file, work) {
  const compilation = new Compilation(work);
  writeFileSync(join(work, 'objects.rsp'), responseFile(await compilation.compile(recipe.steps)));
  const flags = recipe.addonFlags[process.platform] ?? recipe.addonFlags.linux;
  const link = ['-shared', ...flags, '-o', 'addon.node', '@objects.rsp', ...linkArguments(dirname(file))];
  await compilation.run([...compiler('free'), ...link]);
  // No process may see half of it.
  const draft = `${file}.${crypto.randomUUID()}`;
  copyFileSync(join(work, 'addon.node'), draft);
  renameSync(draft, file);
}

async function main(files) {
  requireSameSizes();
  const { file, release } = await claimFirst(files);
  process.on('exit', release);
  if (existsSync(file)) return;
  const work = workFolder(file);
  process.on('exit', () => rmSync(work, { recursive: true, force: true, maxRetries: 3 }));
  await build(file, work);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));
try {
  await main(process.argv.slice(2));
} catch (error) {
  process.stderr.write(error.stderr || error.message);
  process.exitCode = 1;
}
