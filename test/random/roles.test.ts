import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFile, wrap } from '../support/helpers.js';
import { partsOf, use } from './role-model.js';
import { isLong, seed, timeout } from './settings.js';

const [BATCH, BATCHES] = isLong ? [150, 10] : [42, 1];

async function keepsValues(models) {
  const all = models.map((model, i) => ({ model, ...partsOf(model, `p${i}`) }));
  const part = (name) => all.flatMap((each) => each[name] ?? []);
  const lines = [
    ...['module roles', 'use iso_c_binding', ...part('declarations')],
    ...['contains', ...part('procedures'), 'end module', ...part('externals')],
  ];
  const { m } = await wrap(scratchFile('roles.f90', `${lines.join('\n')}\n`), '--opt=-O1', '--strict');
  for (const { model, procedures, externals, call, expected } of all) {
    const layouts = model.inputs.map(({ isArray, layout }) => (isArray ? layout : 'scalar'));
    const shown = `${model.role}\n${(procedures ?? externals).join('\n')}\nwith ${layouts} of shape ${model.shape}`;
    expect.soft(await call(m).catch(String), shown).toEqual(expected);
  }
}

test(`${BATCH * BATCHES} random elementals, handles and c_funptr callbacks keep values`, { timeout }, async () => {
  const batch = fc.array(use, { minLength: BATCH, maxLength: BATCH });
  for (const models of fc.sample(batch, { seed, numRuns: BATCHES })) await keepsValues(models);
});
