// The package that the tests of instances share.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { isWasm } from '../support/helpers.js';
import { wrapShared } from '../support/shared-builds.js';

export const { dir, m: local } = await wrapShared(['instances/lake.f90', ...(isWasm ? [] : ['instances/faults.f90'])]);
export const api = createRequire(import.meta.url)(join(dir, 'instance.js'));

export async function instance(options = {}) {
  const made = await api.createInstance(options);
  onTestFinished(() => made.close());
  return made;
}

export function pool(options = {}) {
  const made = api.createPool(options);
  onTestFinished(() => made.close());
  return made;
}

export const textOf = (bytes) => new TextDecoder().decode(bytes);
