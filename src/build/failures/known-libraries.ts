import type { Settings } from '../../options/settings.js';

export interface KnownLibrary {
  name: string;
  hint: string;
  /** The arguments that bring it in. */
  add: string[];
}

const library = (name: string, ...add: string[]): KnownLibrary => ({
  name,
  hint: `if it is from ${name}, add ${add.join(' ')}`,
  add,
});

const LAPACK = library('BLAS or LAPACK', '-llapack', '-lblas');

/** By the names of their routines, modules and include files, in lower case unless they are C's. */
const KNOWN: [RegExp, KnownLibrary][] = [
  [/^mpi(_|$|f\.h$)/, library('MPI', '--f90exec=mpif90')],
  [/^_gfortran_caf_/, library('OpenCoarrays', '--f90exec=caf')],
  [/^(omp_|GOMP_)/, library('OpenMP', '--openmp')],
  [/^(sfftw_|fftwf_)/, library('FFTW', '-lfftw3f')],
  [/^d?fftw/, library('FFTW', '-lfftw3')],
  [/^(nf(90)?_|netcdf(\.inc)?$)/, library('netCDF', '--dep', 'netcdf-fortran')],
  [/^(hdf5$|h5\w+_f$)/, library('HDF5', '--dep', 'hdf5_any')],
  [/^X[A-Z][a-z]/, library('Xlib', '-lX11')],
  [
    /^(lsamen?|ilaenv|i[sdcz]amax|(sc|dz)(nrm2|asum)|csscal|zdscal|[sdcz](dot[cu]?|axpy|copy|scal|swap|nrm2|asum|rot[gm]?))$/,
    LAPACK,
  ],
  [/^[sdcz](ge|gb|gg|gt|sy|sp|sb|st|he|hp|hs|po|pb|pt|tr|tp|or|un|la)[a-z0-9]{1,3}$/, LAPACK],
];

function inWebAssembly({ name, add }: KnownLibrary): KnownLibrary {
  const isParallel = add.some((word) => word.startsWith('--f90exec'));
  const hint = isParallel
    ? `WebAssembly has no ${name}: build a serial version of the code, or for another target`
    : `if it is from ${name}, name the folder of its sources: WebAssembly cannot link a system library`;
  return { name, hint, add: [] };
}

/** The library that is likely to have this name, unless the build has it already. */
export function knownLibrary(
  name: string,
  { libraries, dependencies, flags, openmp, f90exec, target }: Settings,
): KnownLibrary | undefined {
  const found = KNOWN.find(([pattern]) => pattern.test(name))?.[1];
  if (found && target.backend === 'wasm' && !found.add.includes('--openmp')) return inWebAssembly(found);
  const given = [
    ...libraries.map((each) => `-l${each}`),
    ...dependencies,
    ...flags.link,
    openmp && '--openmp',
    `--f90exec=${f90exec}`,
  ];
  return found?.add.every((word) => word === '--dep' || given.includes(word)) ? undefined : found;
}
