import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the folder for the builds that test files share. It lasts for one run, so no build in it is stale. */
export default function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), 'fbind-shared-'));
  project.provide('sharedBuilds', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
