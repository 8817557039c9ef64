// Config files and programs have no shell to expand `src/*.f90` for them.
import { resolve, sep } from 'node:path';

const MEANINGS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

const withSlashes = (path: string): string => resolve(path).replaceAll(sep, '/');

/** The folder in which a pattern starts; nothing if it has no wildcard. */
export function folderOf(pattern: string): string | undefined {
  const match = /^([^*?]*[\\/])?[^\\/]*[*?]/.exec(pattern);
  return match ? (match[1] ?? '.') : undefined;
}

/** Tests for the paths that a pattern stands for, and for all that is below them. */
export function matcherOf(pattern: string): (path: string) => boolean {
  const source = withSlashes(pattern).replace(/\*\*\/?|[*?]|[^\w/]/g, (part) => MEANINGS[part] ?? `\\${part}`);
  const expression = new RegExp(`^${source}(?:/|$)`);
  return (path) => expression.test(withSlashes(path));
}

/** Like `matcherOf`, but a pattern that starts with `**` also matches below each of `roots`, wherever that is. */
export function exclusionOf(pattern: string, roots: string[]): (path: string) => boolean {
  const starts = pattern.startsWith('**') ? ['.', ...roots] : ['.'];
  const matchers = starts.map((start) => matcherOf(resolve(start, pattern)));
  return (path) => matchers.some((matches) => matches(path));
}
