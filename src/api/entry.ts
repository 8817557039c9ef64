// Node keeps each module that it has imported, so a package that is built again needs a new address.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hash } from '../build/stamps.js';
import { STATE_FOLDER } from '../options/sources.js';
import type { BuildResult } from './result.js';

/** The build with which each folder's own index.js was handed out. */
const handedOut = new Map<string, string>();

const LOADED = /^(package\.json|prebuilds|libraries|assets|.*\.(js|node|wasm))$/;

/** The result, with an `entry` that loads this build even in a process that has imported an earlier one. */
export function withFreshEntry(result: BuildResult): BuildResult {
  const { outDir, fingerprint, compiled } = result;
  if (!compiled) return result;
  // A new check or default changes the JavaScript alone.
  const scripts = ['index.js', 'runtime.js'].map((name) => readFileSync(join(outDir, name)));
  const build = hash(fingerprint, ...scripts).slice(0, 12);
  if ((handedOut.get(outDir) ?? build) === build) {
    handedOut.set(outDir, build);
    return result;
  }
  const copies = join(outDir, STATE_FOLDER, 'copies');
  const copy = join(copies, build);
  if (!existsSync(join(copy, 'index.js'))) {
    rmSync(copies, { recursive: true, force: true });
    for (const name of readdirSync(outDir).filter((each) => LOADED.test(each))) {
      cpSync(join(outDir, name), join(copy, name), { recursive: true });
    }
  }
  return { ...result, entry: pathToFileURL(join(copy, 'index.js')).href };
}
