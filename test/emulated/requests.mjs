// An emulated Node has this machine run fbind for it. Files are all that the two surely share.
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
const ownPath = (word) => (word.includes('Z:\\') ? word.replace('Z:', '').replaceAll('\\', '/') : word);

/** Runs this machine's Node with these arguments, and settles as `execFile` does. */
export async function requestNode(folder, args) {
  const name = join(folder, randomUUID());
  post(`${name}.request`, args.map(ownPath));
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
    const args = JSON.parse(readFileSync(join(folder, name), 'utf8'));
    execFile(process.execPath, args, { env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      post(join(folder, name.replace(/request$/, 'answer')), { failure: error?.message, stdout, stderr }),
    );
  });
}
