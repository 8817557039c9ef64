// The kernels' instance.js, and the child processes that it is measured beside.
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';

export const { createInstance, createPool } = createRequire(import.meta.url)(`${process.env.KERNELS}/instance.js`);

export const emptyNode = () => once(spawn(process.execPath, ['-e', '0'], { stdio: 'ignore' }), 'exit');

/** Gives a function that sends a value to a child, and waits until that has sent it back. */
export function echoer(serialization) {
  const child = fork(new URL('echo.mjs', import.meta.url), { serialization, execArgv: [] });
  const waiting = [];
  child.on('message', (value) => waiting.shift()(value));
  process.stdin.on('end', () => child.disconnect());
  return (value) =>
    new Promise((resolve) => {
      waiting.push(resolve);
      child.send(value);
    });
}
