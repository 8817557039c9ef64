import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toolchainFolder } from '../../dist/build/wasm/toolchain/places.js';

/** The tests have a cache of their own, but the toolchain for WebAssembly takes too long to make twice. */
function shareToolchain(cache: string): void {
  if (toolchainFolder() === join(cache, 'wasm')) return;
  mkdirSync(cache, { recursive: true });
  rmSync(join(cache, 'wasm'), { recursive: true, force: true });
  symlinkSync(toolchainFolder(), join(cache, 'wasm'));
}

/** Makes the folder for the builds that test files share. It lasts for one run, so no build in it is stale. */
export default function setup(project) {
  shareToolchain(project.config.env.FBIND_CACHE_DIR);
  const folder = mkdtempSync(join(tmpdir(), 'fbind-shared-'));
  project.provide('sharedBuilds', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
