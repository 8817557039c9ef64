import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findExecutable } from '../../templates/install/toolchain.mjs';
import { MPI_ENV, Project, ROOT } from '../support/project.js';

const app = `const m = require('./m');
const { world, alone } = m.handles;
m.start();
const copy = m.duplicate(world);
const seen = { type: typeof copy, ranks: [m.ranks({ comm: copy }), m.ranks(), m.outside_ranks(copy)] };
seen.common = m.seen.last === copy;
seen.freed = m.release(copy) === m.handles.no_comm;
seen.sum = m.reduced(3, m.handles.adding, world);
seen.bytes = [m.bytes(m.handles.types[0]), ...m.bytes(m.handles.types)];
const requests = m.post();
const pending = requests[0];
m.complete(requests);
seen.message = [m.handles.received, requests instanceof Int32Array, requests[0] !== pending];
seen.reversed = [...m.reversed([7, 8, 9])];
m.handles.current = world;
m.handles.pair[1] = world;
m.handles.several = [world];
seen.stored = [m.ranks(), ...m.all_ranks(new m.grid({ comm: world, rows: [world, alone] }))];
seen.chosen = [m.chosen_ranks((first) => first), m.chosen_ranks((first, others) => others[1])];
seen.generic = [m.which(5), m.which(5, { specificName: 'of_handle' })];
m.finish();
console.log(JSON.stringify(seen));`;

test.skipIf(!findExecutable('mpif90'))("mpi_f08's handles are numbers, also through a signature file", async () => {
  const source = readFileSync(join(ROOT, 'fixtures/platforms/mpi_handles.f90'));
  const project = new Project({ 'a.f90': source, 'app.cjs': app });
  await project.build('-m m a.f90 --f90exec=mpif90 -h m.pyf');
  expect(project.read('m.pyf')).toContain('type(mpi_comm), intent(inout) :: comm');
  await project.build('m.pyf a.f90 --f90exec=mpif90 --f90flags=-fcheck=bounds');
  const printed = await project.exec(['mpirun', '-n', '2', process.execPath, 'app.cjs'], MPI_ENV);
  const expected = {
    type: 'number',
    ranks: [2, 1, 2],
    common: true,
    freed: true,
    sum: 6,
    bytes: [8, 8, 2],
    message: [42, true, true],
    reversed: [9, 8, 7],
    stored: [2, 2, 1, 2, 2],
    chosen: [1, 2],
    generic: [-5, 5],
  };
  expect(printed.split('\n').map((line) => JSON.parse(line))).toEqual([expected, expected]);
});
