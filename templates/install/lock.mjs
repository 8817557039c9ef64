// A lock on a build, between processes. fbind uses this file too.
import { randomUUID } from 'node:crypto';
import { linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 25;

/** Tells a process from a later one that was given its number. */
function startTime(pid) {
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return state === 'Z' ? 'ended' : fields[18];
  } catch {
    return undefined;
  }
}

/** A holder on another host counts as gone: most often it is a container that has ended. */
function isAlive({ pid, host, started }) {
  if (host !== hostname()) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
  return started === startTime(pid);
}

/** Creates the file with its content in one step, unless it exists. */
function tryTake(file) {
  const holder = JSON.stringify({ pid: process.pid, host: hostname(), started: startTime(process.pid) });
  const draft = `${file}.${randomUUID()}`;
  try {
    writeFileSync(draft, holder);
    try {
      linkSync(draft, file);
    } catch {
      // Also the way on file systems that have no hard links.
      writeFileSync(file, holder, { flag: 'wx' });
    }
    return true;
  } catch (error) {
    if (error.code === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Removes the lock of a process that has ended. A second lock keeps two waiters from both doing so. */
function breakIfAbandoned(file) {
  const isAbandoned = () => {
    try {
      return !isAlive(JSON.parse(readFileSync(file, 'utf8')));
    } catch {
      return false;
    }
  };
  if (!isAbandoned()) return;
  const guard = `${file}.break`;
  if (tryTake(guard)) {
    if (isAbandoned()) rmSync(file, { force: true });
    rmSync(guard, { force: true });
  } else breakIfAbandoned(guard);
}

/** Waits until no other build, in this process or another, holds the lock `file`. Gives the function that releases it. */
export async function acquireLock(file, signal) {
  while (!tryTake(file)) {
    breakIfAbandoned(file);
    await sleep(POLL_MS);
    signal?.throwIfAborted();
  }
  return () => rmSync(file, { force: true });
}
