// The programs that the benchmark runs.
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const inBench = (path) => fileURLToPath(new URL(path, import.meta.url));

export const FBIND = [process.execPath, inBench('../bin/fbind.js')];

/** fbind's own default, which all contenders get. */
export const FLAGS = ['-O3', '-falign-loops=32'];

/** The first Python that has f2py. */
export async function findPython() {
  for (const python of ['/usr/bin/python3', 'python3']) {
    if (!(await execa(python, ['-c', 'import numpy.f2py'], { reject: false })).failed) return python;
  }
  throw new Error('the benchmark needs f2py, from NumPy');
}
