// `fbind workflow`, which takes the arguments of a build.
import { existsSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { withTargets } from '../api/context.js';
import { TargetBuilder } from '../api/target-build.js';
import { hasContent, writeAtomically } from '../build/disk.js';
import { readJson } from '../build/stamps.js';
import { chosenTargets } from '../build/targets/targets.js';
import { fail } from '../diagnostics.js';
import { isWithin } from '../options/sources.js';
import type { Options } from '../options/types.js';
import { failUsage } from '../options/validate.js';
import { printWorkflow } from '../print/workflow.js';

const FILE = '.github/workflows/fbind.yml';
const USUAL_TARGETS = ['linux-x64', 'linux-arm64', 'win32-x64', 'darwin-arm64', 'darwin-x64'];

function buildArguments(args: string[]): string[] {
  const command = args.indexOf('workflow');
  return args.filter((word, i) => i !== command && !/^--target(=|$)/.test(word) && args[i - 1] !== '--target');
}

/** Gives the file that it wrote. `options` are those of `args`, without the command's own name. */
export function writeWorkflow(args: string[], options: Options, cwd: string): Promise<string> {
  return withTargets(options, async ([context]) => {
    const asked = context.settings.targets.flatMap(({ name, prefersSystem }) => (prefersSystem ? USUAL_TARGETS : name));
    const { outDir } = await new TargetBuilder(context).place();
    const outside = [outDir, ...context.settings.files].find((path) => !isWithin(resolve(cwd), resolve(path)));
    if (outside)
      failUsage(
        `${outside} is outside this folder, which is all that GitHub will have`,
        'run it at the top of the repository',
      );
    const folder = relative(cwd, outDir).replaceAll(sep, '/');
    const { main } = readJson<{ main?: unknown }>(join(cwd, 'package.json')) ?? {};
    const text = printWorkflow({
      targets: chosenTargets({ target: asked }),
      outDir: folder,
      packed: typeof main === 'string' && isWithin(resolve(outDir), resolve(cwd, main)) ? '' : folder,
      args: buildArguments(args),
    });
    const file = join(cwd, FILE);
    if (existsSync(file) && !hasContent(file, text))
      fail(`${FILE} exists, and may hold your edits`, { hint: 'delete it to write it anew' });
    writeAtomically(file, text);
    return FILE;
  });
}
