// The folder of a generated package: whether fbind may write there, what it remembers there, and replacing its files.
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fail } from '../diagnostics.js';
import { isGeneratedPackage, STATE_FOLDER } from '../options/sources.js';
import { hasContent, writeAtomically } from './disk.js';
import type { PackageFile } from './recipe.js';
import { readJson, sizeAndTimes, stamp } from './stamps.js';

/** Raised when what is kept between builds changes its shape; older state is then ignored. */
export const STATE_FORMAT = 1;

interface LastBuild<Result> {
  format: number;
  request: string;
  stamps: Record<string, string>;
  /** Of the files that were written. One whose times are as they were need not be read. */
  times?: Record<string, string>;
  result: Result;
}

/** Build tools make the folders of a command's outputs before they run it. */
function holdsNoFile(folder: string): boolean {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.every((entry) => entry.isDirectory() && holdsNoFile(join(folder, entry.name)));
}

export function requireOwnFolder(outDir: string): void {
  if (!existsSync(outDir)) return;
  const details = {
    hint: 'choose another folder with -o',
    next: { add: ['-o', `${outDir.replace(/[\\/]+$/, '')}-js`] },
  };
  if (!statSync(outDir).isDirectory()) fail(`${outDir} is a file, so the package cannot go there`, details);
  // In this order, since another build may be making the folder its own just now.
  if (!holdsNoFile(outDir) && !isGeneratedPackage(outDir)) {
    fail(`${outDir} is not empty and fbind did not make it, so it is left alone`, details);
  }
}

/** Marks the folder as fbind's, and gives the place for its state. */
export function claimFolder(outDir: string): string {
  const state = resolve(outDir, STATE_FOLDER);
  mkdirSync(state, { recursive: true });
  writeFileSync(join(state, '.gitignore'), '*\n');
  return state;
}

/** The result of the last build, if that had the same request and no file that it read or wrote has changed. */
export function unchangedResult<Result>(outDir: string, request: string): Result | undefined {
  const last = readJson<LastBuild<Result>>(join(outDir, STATE_FOLDER, 'last-build.json'));
  if (last?.format !== STATE_FORMAT || last.request !== request) return undefined;
  const isUnchanged = ([file, known]: [string, string]): boolean =>
    (last.times?.[file] !== undefined && last.times[file] === sizeAndTimes(file)) || stamp(file) === known;
  return Object.entries(last.stamps).every(isUnchanged) ? last.result : undefined;
}

/** `startedAt` is when reading began: an input that changed since then makes the next build read everything again. */
export function rememberResult<Result>(
  outDir: string,
  build: { request: string; inputs: string[]; outputs: string[]; startedAt: number; result: Result },
): void {
  const { request, inputs, outputs, startedAt, result } = build;
  const stamps = Object.fromEntries([...inputs, ...outputs].map((file) => [resolve(file), stamp(file)]));
  for (const file of inputs) {
    if (existsSync(file) && statSync(file).ctimeMs > startedAt) stamps[resolve(file)] = 'changed while it was read';
  }
  const times = Object.fromEntries(outputs.map((file) => [resolve(file), sizeAndTimes(file)]));
  const last: LastBuild<Result> = { format: STATE_FORMAT, request, stamps, times, result };
  writeAtomically(join(outDir, STATE_FOLDER, 'last-build.json'), JSON.stringify(last));
}

function removeWithEmptyFolders(root: string, path: string): void {
  const file = resolve(root, path);
  if (!file.startsWith(root + sep)) return;
  rmSync(file, { force: true });
  for (let folder = dirname(file); folder !== root; folder = dirname(folder)) {
    if (!existsSync(folder) || readdirSync(folder).length > 0) return;
    rmdirSync(folder);
  }
}

/** Windows keeps a binary that some process has loaded. A later build removes it. */
function removeUnlessInUse(root: string, path: string): boolean {
  try {
    removeWithEmptyFolders(root, path);
    return true;
  } catch (error) {
    if (/^E(PERM|BUSY)$/.test((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  }
}

/**
 * Replaces the package's files. All is written aside first and then renamed without a pause, index.js last, so a
 * failure leaves the old package. Only files that fbind wrote are removed, here or as `replaced` says, and never those
 * in `keep`.
 */
export function publish(outDir: string, files: PackageFile[], keep: string[], replaced: string[]): void {
  const root = resolve(outDir);
  const manifest = join(root, STATE_FOLDER, 'written.json');
  const drafts = join(root, STATE_FOLDER, 'drafts');
  const before = [...new Set([...(readJson<string[]>(manifest) ?? []), ...replaced])];
  const now = new Set([...files.map(({ path }) => path), ...keep.filter((path) => before.includes(path))]);

  const changed = files.filter(({ path, content }) => !hasContent(join(root, path), content));
  changed.sort((a, b) => Number(a.path === 'index.js') - Number(b.path === 'index.js'));
  mkdirSync(drafts, { recursive: true });
  changed.forEach(({ content, isExecutable }, i) => {
    writeFileSync(join(drafts, String(i)), content, { mode: isExecutable ? 0o777 : 0o666 });
  });
  // An asset that was a file may now be a folder, or the reverse.
  const stale = before.filter((path) => !now.has(path));
  const isInTheWay = (old: string): boolean =>
    changed.some(({ path }) => path.startsWith(`${old}/`) || old.startsWith(`${path}/`));
  const blocking = new Set(stale.filter(isInTheWay));
  for (const path of blocking) removeWithEmptyFolders(root, path);
  for (const { path } of changed) mkdirSync(dirname(join(root, path)), { recursive: true });
  writeAtomically(manifest, JSON.stringify([...new Set([...stale.filter((path) => !blocking.has(path)), ...now])]));
  changed.forEach(({ path }, i) => {
    renameSync(join(drafts, String(i)), join(root, path));
  });

  const inUse = stale.filter((path) => !blocking.has(path) && !removeUnlessInUse(root, path));
  writeAtomically(manifest, JSON.stringify([...now, ...inUse]));
  rmSync(drafts, { recursive: true, force: true });
}
