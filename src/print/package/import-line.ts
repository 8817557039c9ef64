import type { ReferenceEntry } from '../documents/entries.js';

const NAMES_SHOWN = 3;
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/** A few names that the package exports and that an import can bind as they are. */
export function sampleExports(entries: ReferenceEntry[]): string[] {
  const all = entries.flatMap((entry) => [entry, ...entry.members]).filter(({ topLevel }) => topLevel);
  const callable = all.filter(({ kind }) => kind === 'function' || kind === 'class');
  const names = (callable.length > 0 ? callable : all).map(({ name }) => name).filter((name) => !RESERVED.has(name));
  return [...new Set(names)].slice(0, NAMES_SHOWN);
}

export function importLine(names: string[], name: string, specifier: string): string {
  const quoted = specifier.replace(/['\\]/g, '\\$&');
  return `import ${names.length > 0 ? `{ ${names.join(', ')} }` : `* as ${name}`} from '${quoted}';`;
}
