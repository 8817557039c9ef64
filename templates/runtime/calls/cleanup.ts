/** Work that has to wait for the end of a call. */
import { ON_CLEANUP } from '../../../src/frame.js';
import { host } from '../host.js';

const tasks: (() => void)[] = [];

/** `task` runs at the end of a call, once `host.requestCleanup` has asked for it. */
export function onCleanup(task: () => void): void {
  tasks.push(task);
}

host.listen(ON_CLEANUP, () => {
  for (const task of tasks) task();
});
