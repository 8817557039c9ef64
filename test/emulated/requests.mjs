// An emulated Node has this machine run fbind and compilers for it. Files are all that the two surely share.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, renameSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

function post(file, message) {
  writeFileSync(`${file}.draft`, JSON.stringify(message));
  renameSync(`${file}.draft`, file);
}

/** Wine shows this machine's files as the drive Z. */
export const ownPath = (word) =>
  process.platform === 'win32' ? word.replace(/\bZ:|(?<=^-[IL])Z:/, '').replaceAll('\\', '/') : word;

/** Runs a program of this machine's, of which `node` is the one that serves, and settles as `execFile` does. */
export async function runOnHost(command, cwd = process.cwd()) {
  const name = join(process.env.FBIND_TEST_REQUESTS, randomUUID());
  post(`${name}.request`, [cwd, ...command].map(ownPath));
  while (!existsSync(`${name}.answer`)) await sleep(50);
  const { failure, ...output } = JSON.parse(readFileSync(`${name}.answer`, 'utf8'));
  if (failure) throw Object.assign(new Error(failure), output);
  return output;
}

export function serveRequests(folder, env) {
  const served = new Set();
  return watch(folder, (_, name) => {
    if (!name?.endsWith('.request') || served.has(name)) return;
    served.add(name);
    const [cwd, program, ...args] = JSON.parse(readFileSync(join(folder, name), 'utf8'));
    execFile(
      program === 'node' ? process.execPath : program,
      args,
      { cwd, env, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) =>
        post(join(folder, name.replace(/request$/, 'answer')), { failure: error?.message, stdout, stderr }),
    );
  });
}
