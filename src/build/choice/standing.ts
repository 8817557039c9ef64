// How much each source counts when two clash, or when one cannot be built.
import { dirname, relative, sep } from 'node:path';
import { type Outline, outlineOf } from '../../options/outline.js';
import type { Settings } from '../../options/settings.js';
import { FORTRAN_FILE, isWithin } from '../../options/sources.js';
import { readOwnBuild } from './own-build.js';

/** The first counts most. Only the first two are the library. */
const STANDINGS = ['named', 'found', 'unlisted', 'accessory'] as const;
export type Standing = (typeof STANDINGS)[number];

const ACCESSORY_FOLDER = new RegExp(
  `^(${[
    '(unit|regression)?[-_]?test(s|ing|suite)?|tests?[-_.].*|.*[-_]tests?',
    'examples?|ex|demos?|samples?|tutorials?|bench(marks?)?|timing|docs?|app',
    'old|attic|archive|backup|obsolete|deprecated|original|reference|variants',
  ].join('|')})$`,
  'i',
);

/** Looks at the files only when it is asked, which a build with no trouble never does. */
export class Standings {
  /** The files in which the parser found a main program, which need have no `program` statement. */
  readonly programs = new Set<string>();
  /** Those of them whose program is to be built. */
  readonly chosenPrograms = new Set<string>();
  /** Folders that turn out to hold another project, which lies inside the library's. */
  readonly sideProjects = new Set<string>();
  /** The build files that were read. */
  readonly consulted: string[] = [];
  readonly #settings: Settings;
  readonly #found: Set<string>;
  readonly #outlines = new Map<string, Outline>();
  #unlisted?: Set<string>;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#found = new Set(settings.found);
  }

  outline(file: string): Outline {
    const outline = this.#outlines.get(file) ?? outlineOf(file);
    this.#outlines.set(file, outline);
    return outline;
  }

  /** Whether it came with a folder, a wildcard or a project. */
  wasFound(file: string): boolean {
    return this.#found.has(file);
  }

  of(file: string): Standing {
    if (this.chosenPrograms.has(file)) return 'named';
    if (this.hasProgram(file) || this.#isInAccessoryFolder(file)) return 'accessory';
    if (!this.wasFound(file)) return 'named';
    if (this.sideProjects.has(dirname(file))) return 'accessory';
    this.#unlisted ??= new Set(this.#settings.folders.flatMap((root) => this.#unlistedBelow(root)));
    return this.#unlisted.has(file) ? 'unlisted' : 'found';
  }

  isLibrary(file: string): boolean {
    return this.of(file) === 'named' || this.of(file) === 'found';
  }

  /** Those that count most. */
  best<T extends { file: string }>(items: T[]): T[] {
    const tiers = STANDINGS.map((standing) => items.filter(({ file }) => this.of(file) === standing));
    return tiers.find((tier) => tier.length > 0) ?? [];
  }

  hasProgram(file: string): boolean {
    return this.programs.has(file) || this.outline(file).hasProgram;
  }

  /** Counted from the nearest folder that the user named, so that naming `examples` makes it the library. */
  #isInAccessoryFolder(file: string): boolean {
    if (!this.wasFound(file)) return false;
    const ways = this.#settings.folders
      .filter((root) => isWithin(root, file))
      .map((root) => relative(root, dirname(file)).split(sep));
    return ways.length > 0 && ways.every((steps) => steps.some((step) => ACCESSORY_FOLDER.test(step)));
  }

  /** A build that names fewer than half of the sources finds them in some other way, and says nothing of the others. */
  #unlistedBelow(root: string): string[] {
    const below = this.#settings.files.filter((file) => this.wasFound(file) && isWithin(root, file));
    const core = below.filter((file) => !this.#isInAccessoryFolder(file) && !this.hasProgram(file));
    const { listed, buildFiles, hasWildcards } = readOwnBuild(root, core);
    this.consulted.push(...buildFiles);
    // Without wildcards, a folder of which nothing is named is not built at all, and does not weigh here.
    const built = new Set([...listed].map((file) => dirname(file)));
    const fortran = core.filter((file) => FORTRAN_FILE.test(file) && (hasWildcards || built.has(dirname(file))));
    const isList = fortran.length > 0 && fortran.filter((file) => listed.has(file)).length * 2 >= fortran.length;
    return isList ? core.filter((file) => !listed.has(file)) : [];
  }
}
