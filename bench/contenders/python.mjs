// Installs f2py and f90wrap, each in an environment of its own, since f90wrap holds NumPy back.
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { findExecutable } from '../../templates/install/toolchain.mjs';
import { cached } from '../tools.mjs';

async function install(folder, packages) {
  const conda = ['micromamba', 'mamba', 'conda'].find((name) => findExecutable(name));
  if (!conda) throw new Error(`installing ${packages[0]} from conda-forge takes micromamba, mamba or conda`);
  await execa(conda, ['create', '--yes', '--prefix', folder, '--override-channels', '-c', 'conda-forge', ...packages]);
}

/** The newest of a conda-forge package: its `version`, and the `env` in which its programs are found. */
export async function pythonWith(name) {
  const folder = await cached(name, (prefix) => install(prefix, [name, 'meson', 'ninja']));
  const env = { PATH: [join(folder, 'bin'), process.env.PATH].join(delimiter), OPENBLAS_NUM_THREADS: '1' };
  const script = 'import sys, importlib.metadata as m; print(m.version(sys.argv[1]), sys.version.split()[0])';
  const [version, python] = (await execa('python', ['-c', script, name], { env })).stdout.split(' ');
  return { env, version: `${version} on Python ${python}` };
}
