// Node keeps each module that it has imported, so a package that is built again needs a new address.
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { STATE_FOLDER } from '../options/sources.js';
import type { BuildResult } from './result.js';

/** The fingerprint with which each folder's own index.js was handed out. */
const handedOut = new Map<string, string>();

const LOADED = /^(index\.js|wrappers\.js|package\.json|runtime|prebuilds|.*\.node)$/;

/** The result, with an `entry` that loads this build even in a process that has imported an earlier one. */
export function withFreshEntry(result: BuildResult): BuildResult {
  const { outDir, fingerprint, compiled } = result;
  if (!compiled) return result;
  if ((handedOut.get(outDir) ?? fingerprint) === fingerprint) {
    handedOut.set(outDir, fingerprint);
    return result;
  }
  const copies = join(outDir, STATE_FOLDER, 'copies');
  const copy = join(copies, fingerprint);
  if (!existsSync(join(copy, 'index.js'))) {
    rmSync(copies, { recursive: true, force: true });
    for (const name of readdirSync(outDir).filter((each) => LOADED.test(each))) {
      cpSync(join(outDir, name), join(copy, name), { recursive: true });
    }
  }
  return { ...result, entry: pathToFileURL(join(copy, 'index.js')).href };
}
