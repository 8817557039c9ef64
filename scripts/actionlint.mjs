// Installs actionlint from conda-forge into node_modules/.cache, for the tests of workflows.
import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { solve } from '../dist/build/targets/conda/solve.js';
import { download, unpack } from '../dist/build/targets/conda/unpack.js';
import { hostTarget } from '../dist/build/targets/targets.js';

const folder = fileURLToPath(new URL('../node_modules/.cache/actionlint', import.meta.url));

if (!existsSync(`${folder}/bin/actionlint`)) {
  const packages = await solve(['actionlint'], hostTarget().condaPlatform ?? '');
  // The others are the linters that it can call.
  const wanted = packages?.find(({ name }) => name === 'actionlint');
  if (!wanted) throw new Error('conda-forge has no actionlint for this machine');
  mkdirSync(folder, { recursive: true });
  await unpack(await download(wanted), folder, folder);
}
