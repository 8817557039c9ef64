// LLVM's sources come from the system's own package archive, which signs them.
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../../../diagnostics.js';
import type { ReportingOptions } from '../../../options/types.js';
import { type PrivateApt, run } from './apt.js';
import { LLVM_VERSION, SOURCE_PARTS } from './runtime-recipe.js';

const PACKAGE = `llvm-toolchain-${LLVM_VERSION}`;

async function download(apt: PrivateApt, scratch: string): Promise<string> {
  await apt.get(['source', '--download-only', '--only-source', PACKAGE]);
  const name = readdirSync(scratch).find((each) => each.startsWith(PACKAGE) && /\.orig\.tar\.\w+$/.test(each));
  return join(scratch, name ?? fail(`the source package ${PACKAGE} has no archive of LLVM`));
}

/** Gives the folder `flang` of the sources. `FBIND_LLVM_SOURCE` names an archive of them where there is no apt. */
export async function unpackSources(
  scratch: string,
  apt: () => Promise<PrivateApt>,
  options: ReportingOptions,
): Promise<string> {
  const archive = process.env.FBIND_LLVM_SOURCE || (await download(await apt(), scratch));
  const folder = join(scratch, 'llvm');
  mkdirSync(folder);
  // GNU tar alone has to be told that these are patterns.
  const wildcards = process.platform === 'linux' ? ['--wildcards'] : [];
  const parts = SOURCE_PARTS.map((part) => `*/${part}`);
  await run(['tar', '-xf', archive, '-C', folder, '--strip-components=1', ...wildcards, ...parts], options);
  return join(folder, 'flang');
}
