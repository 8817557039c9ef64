/** The handle types of MPI's `mpi_f08` module, each of which holds one integer, `MPI_VAL`. */
import type { Type } from '../../tree/nodes.js';
import type { Prober } from './probe.js';

const HANDLES = new Set(
  ['comm', 'datatype', 'errhandler', 'file', 'group', 'info', 'message', 'op', 'request', 'session', 'win'].map(
    (name) => `mpi_${name}`,
  ),
);

/** The integer that a compiled module's type stands for, if it is a handle. A signature file need name no module. */
export function mpiHandle(prober: Prober, name: string, module = 'mpi_f08'): Type | undefined {
  const kind = HANDLES.has(name) && prober.soleIntegerKind(module, name, 'mpi_val');
  return kind ? { base: 'integer', kind, handle: { module, name } } : undefined;
}
