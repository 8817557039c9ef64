// Finds the flags that a file in an old dialect needs, by asking the compiler.
import type { Diagnostic } from '../../diagnostics.js';
import { addFlagSet, type Step } from '../recipe.js';
import type { Outcome } from '../tools/process.js';
import type { Workspace } from './workspace.js';

/** None where the user has chosen a standard, or has turned an extension off. */
export function candidateFlags(step: Step, { recipe, origins, dialect }: Workspace): string[] {
  const language = origins.get(step)?.language;
  const { words = [] } = recipe.flags[step.flags] ?? {};
  if (!language || /\.(cc|cpp|cxx)$/.test(step.source)) return [];
  if (words.some((word) => word.startsWith('-std=') && word !== '-std=legacy')) return [];
  const plain = (flag: string): string => flag.replace('-fno-', '-f');
  return dialect.extensions[language].filter((flag) => !words.some((word) => plain(word) === plain(flag)));
}

/** Enters the flags in the recipe, so that the package builds from source too, and says which files got them. */
export function recordFlags(added: Map<Step, string[]>, { recipe, origins }: Workspace): Diagnostic[] {
  const files = new Map<string, string[]>();
  for (const step of recipe.steps) {
    const [flags, set] = [added.get(step), recipe.flags[step.flags]];
    if (!flags?.length || !set) continue;
    step.flags = addFlagSet(recipe.flags, `${step.flags}, old dialect`, { ...set, words: [...set.words, ...flags] });
    files.set(flags.join(' '), [...(files.get(flags.join(' ')) ?? []), origins.get(step)?.file ?? step.source]);
  }
  return Array.from(files, ([flags, [first, ...others]]): Diagnostic => {
    const message = `${first}${others.length > 0 ? ` and ${others.length} more compile` : ' compiles'} only with ${flags}, which fbind has added`;
    const hint = 'a constant there is out of the range of its kind, and wraps round or becomes infinite';
    return flags.includes('range-check') ? { severity: 'warning', message, hint } : { severity: 'note', message };
  });
}

/** The fewest of `candidates` with which `check` passes; nothing if it fails even with them all. The first go first. */
export async function neededFlags(
  candidates: string[],
  likely: string[][],
  check: (flags: string[]) => Promise<Outcome>,
): Promise<string[] | undefined> {
  if (candidates.length === 0) return undefined;
  // The files of one library mostly need the same.
  for (const flags of likely.filter((each) => each.every((flag) => candidates.includes(flag)))) {
    if ((await check(flags)).ok) return flags;
  }
  if (!(await check(candidates)).ok) return undefined;
  let needed = candidates;
  for (const flag of candidates) {
    const fewer = needed.filter((other) => other !== flag);
    if (fewer.length > 0 && (await check(fewer)).ok) needed = fewer;
  }
  return needed;
}
