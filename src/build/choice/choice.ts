import { resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import { selectFiles } from '../../options/fragments.js';
import type { Settings } from '../../options/settings.js';
import { isWithin } from '../../options/sources.js';
import { Standings } from './standing.js';

/**
 * Which sources a build takes. It starts as all of them, and only a failure changes it: see `../remedies`. Those also
 * add to the flags and folders in `settings`.
 */
export class SourceChoice {
  readonly settings: Settings;
  readonly standings: Standings;
  /** What is read. */
  files: string[];
  /** The files that others include, which are not read on their own. */
  readonly fragments: string[];
  readonly leftOut: string[] = [];
  /** Says what was changed, and why. */
  readonly notes: Diagnostic[] = [];
  /** Places where a file that was missed would be found. */
  readonly missed: string[] = [];
  /** The fixed-form files that have been tried with long lines, each with the one that gave cause. */
  readonly widened = new Map<string, string>();
  /** The names of which no version is taken, each with the error for when it is needed. */
  readonly disputed = new Map<string, Diagnostic>();
  /** Symbols that nothing defines, which get a routine that throws. */
  readonly stubs = new Set<string>();
  /** Well-known routines that nothing defines, which fbind does. */
  readonly supplied = new Set<string>();
  /** The subjects of shims that the compiler cannot take, which cost their own entities and not the library. */
  readonly rejected = new Map<string, string>();
  /** What the link has shown, which holds only until the sources are read again. */
  readonly linkNotes: Diagnostic[] = [];
  /** The link has shown that a file is reached which did not seem to be. */
  compilesAll = false;

  constructor(settings: Settings) {
    this.settings = settings;
    this.standings = new Standings(settings);
    ({ files: this.files, fragments: this.fragments } = selectFiles(settings));
  }

  leaveOut(file: string, why: Diagnostic): void {
    if (!this.files.includes(file)) return;
    this.files = this.files.filter((other) => other !== file);
    this.leftOut.push(file);
    this.notes.push(why);
  }

  /** Forgets what held only for the tree that is about to be replaced. */
  startAfresh(): void {
    this.stubs.clear();
    this.supplied.clear();
    this.rejected.clear();
    this.linkNotes.length = 0;
  }

  /** The arguments that leave these files out: a whole folder where that holds no others. */
  exclusions(files: string[]): string[] {
    const staying = this.files.filter((file) => !files.includes(file));
    const widest = (file: string): string => {
      const folders = Array.from(file.matchAll(/(?<=.)[\\/]/g), ({ index }) => file.slice(0, index));
      const isWhole = (folder: string): boolean =>
        this.settings.folders.some((root) => resolve(root) !== resolve(folder) && isWithin(root, folder)) &&
        !staying.some((other) => isWithin(folder, other)) &&
        files.filter((other) => isWithin(folder, other)).length > 1;
      return folders.find(isWhole) ?? file;
    };
    return [...new Set(files.map(widest))].flatMap((path) => ['--exclude', path]);
  }
}
