// Code that is known to build natively may still fail here, and the user should learn that the compiler is why.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { findExecutable } from '../../../templates/install/toolchain.mjs';
import type { Diagnostic } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import { CompileFailure } from '../failures/errors.js';
import type { Step } from '../recipe.js';
import { providersOf } from '../staging/order.js';
import { GFORTRAN } from '../tools/dialects.js';
import { execute } from '../tools/process.js';

const ACCEPTED =
  'gfortran accepts this file, but WebAssembly is compiled by flang 19, which does not: write this as the standard has it';
const UNASKED = 'WebAssembly is compiled by flang 19, which rejects some code that gfortran accepts';

const WIDE_CONSTANT = /REAL\(16\).*cannot be computed as a constant/;
const TOO_WIDE = 'WebAssembly lacks the intrinsic functions of real(16): use real(8), or build without this part';

/** Checks a file with gfortran, after those whose modules it uses. */
function checker(
  { recipe, settings, sourceDir, objectDir }: Workspace,
  gfortran: string,
): (step: Step) => Promise<boolean> {
  const [providers, verdicts, cwd] = [providersOf(recipe.steps), new Map<Step, boolean>(), join(objectDir, 'gfortran')];
  mkdirSync(cwd, { recursive: true });
  return async function accepts(step): Promise<boolean> {
    const known = verdicts.get(step);
    if (known !== undefined) return known;
    verdicts.set(step, false);
    for (const needed of step.uses.flatMap((name) => providers.get(name) ?? [])) await accepts(needed);
    const form = step.source.endsWith('.f') ? 'fixed' : 'free';
    const flags = [
      ...GFORTRAN.common,
      ...GFORTRAN.tolerant[form],
      ...GFORTRAN.coarrays,
      ...(recipe.flags[step.flags]?.words ?? []),
    ];
    const check = async (added: string[]): Promise<boolean> =>
      (await execute([gfortran, ...flags, ...added, '-fsyntax-only', join(sourceDir, step.source)], settings, { cwd }))
        .ok;
    const verdict = (await check([])) || (await check(GFORTRAN.extensions[form]));
    verdicts.set(step, verdict);
    return verdict;
  };
}

/** The same failure, with a hint at each file that only flang rejects. */
export async function withSecondOpinion(failure: unknown, workspace: Workspace): Promise<unknown> {
  if (!(failure instanceof CompileFailure) || failure.bySource.size === 0) return failure;
  const gfortran = findExecutable('gfortran');
  const accepts = gfortran && checker(workspace, gfortran);
  const bySource = new Map(failure.bySource);
  for (const [step, { file, language }] of workspace.origins) {
    const errors = bySource.get(file);
    if (!errors || language === 'c' || (accepts && !(await accepts(step)))) continue;
    bySource.set(
      file,
      errors.map(
        (error): Diagnostic => ({
          hint: WIDE_CONSTANT.test(error.message) ? TOO_WIDE : accepts ? ACCEPTED : UNASKED,
          ...error,
        }),
      ),
    );
  }
  const blamed = new Set([...failure.bySource.values()].flat());
  return new CompileFailure(
    bySource,
    failure.diagnostics.filter((each) => !blamed.has(each)),
  );
}
