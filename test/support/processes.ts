import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** A process that has ended, and that nobody has reaped, does not count. */
export function isRunning(pid) {
  try {
    const state = existsSync('/proc/self')
      ? /^State:\s+(\S)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]
      : execFileSync('ps', ['-o', 'state=', '-p', String(pid)], { encoding: 'utf8' })[0];
    return state !== 'Z';
  } catch {
    return false;
  }
}
