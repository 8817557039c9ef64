import { expect, test } from 'vitest';
import { findExecutable } from '../../templates/install/toolchain.mjs';
import { MPI_ENV, Project } from '../support/project.js';

test.skipIf(!findExecutable('caf'))('coarrays span processes with OpenCoarrays', async () => {
  const source = `integer function from_next(mine)
      integer, intent(in) :: mine
      integer, allocatable :: box[:]
      allocate (box[*])
      box = mine*this_image()
      sync all
      from_next = box[mod(this_image(), num_images()) + 1]
      sync all
    end\n`;
  const project = new Project({ 'a.f90': source, 'app.cjs': "console.log('%d', require('./m').from_next(10));" });
  await project.build('-m m a.f90 --f90exec=caf');
  const printed = await project.exec(['cafrun', '-n', '2', process.execPath, 'app.cjs'], MPI_ENV);
  expect(printed.split('\n').sort()).toEqual(['10', '20']);
});
