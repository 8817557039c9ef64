// npm runs this on install. It builds the addon with node-gyp, unless the package carries one that loads here.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { localHeaderArguments } from './toolchain.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { name } = JSON.parse(readFileSync('fbind-build.json', 'utf8'));

/** In a process of its own, since a binary for another system can do worse than throw. */
function loads() {
  return spawnSync(process.execPath, ['index.js'], { stdio: 'ignore' }).status === 0;
}

if (loads()) process.exit(0);
if (process.platform === 'win32') {
  // node-gyp would use Microsoft's compiler and linker, which cannot take gfortran's objects.
  console.error(`${name} has no binary for Windows, and cannot build one here. Its author can add --target win32-x64.`);
  process.exitCode = 1;
} else {
  // A prebuilt binary that does not load would be found before the new one.
  const prebuilt = `prebuilds/${process.platform}-${process.arch}/${name}.node`;
  const script = process.env.npm_config_node_gyp;
  const [program, ...start] = script?.endsWith('.js') && existsSync(script) ? [process.execPath, script] : ['node-gyp'];
  const choosesHeaders = process.env.npm_config_nodedir || process.env.npm_config_target;
  const args = [...start, 'rebuild', ...(choosesHeaders ? [] : localHeaderArguments())];
  const { status, error } = spawnSync(program, args, { stdio: 'inherit' });
  if (error) console.error(`${name}: cannot run node-gyp (${error.message}). Install it with: npm install -g node-gyp`);
  if (status === 0) rmSync(prebuilt, { force: true });
  process.exitCode = status ?? 1;
}
