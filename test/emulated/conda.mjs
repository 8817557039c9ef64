import { mkdirSync } from 'node:fs';
import { solve } from '../../dist/build/targets/conda/solve.js';
import { download, unpack } from '../../dist/build/targets/conda/unpack.js';

/** Unpacks packages of conda-forge's, with those that they need unless `isWanted` says otherwise. */
export async function installFromConda(specifications, platform, folder, isWanted = () => true) {
  const packages = await solve(specifications, platform);
  if (!packages) throw new Error(`conda-forge has no ${specifications.join(', ')} for ${platform}`);
  mkdirSync(folder, { recursive: true });
  for (const each of packages.filter(isWanted)) await unpack(await download(each), folder, folder);
}
