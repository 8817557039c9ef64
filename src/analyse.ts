import { resolve } from 'node:path';
import { type Diagnostic, FbindError, type Location } from './diagnostics.js';
import type { Scope } from './parse/scope.js';
import { readSignatureFile, type SignatureModule } from './parse/signature-file.js';
import { readUnits } from './parse/units.js';
import { joinLines, type Line } from './source/lines.js';
import { type Loader, languageOf, loadC, loadFortran, loadSignature } from './source/load.js';
import { scanFortran } from './source/scan-fortran.js';
import { scanSignature } from './source/scan-signature.js';
import { isIntrinsicModule } from './transforms/intrinsics.js';
import { dependenciesOf, moduleKey } from './transforms/modules.js';
import { type BodyFacts, runTransforms } from './transforms/pipeline.js';
import { isUserModule, Project } from './transforms/project.js';
import type { Root } from './tree/nodes.js';

/** The Fortran compiler, for what only it can tell. Each method runs it without a shell. */
export interface CompilerQueries {
  /** Runs the preprocessor as a compilation of `file` would. `text` and the result hold one byte to a character. */
  preprocess(text: string, file: string, form: 'fixed' | 'free'): Promise<string>;
  /** Builds and runs a free-form program under the user's flags. Gives what it printed, or nothing if it fails. */
  probe(program: string): Promise<string | undefined>;
  /** Expands a fypp template, with `# LINE "FILE"` markers. */
  fypp(text: string, file: string): Promise<string>;
  /** Where the compiler itself looks for `include` files, such as `mpif.h`. */
  systemIncludeDirs(): Promise<string[]>;
}

export interface AnalyseOptions {
  /** Fortran, signature, C and template files, as the user named them; folders are already expanded. */
  files: string[];
  includeDirs: string[];
  /** Whether `-D` or `-U` was given. */
  hasMacros: boolean;
  /** All flags that a file of each form is compiled with: they decide forms, line lengths and default kinds. */
  flags: { fixed: string[]; free: string[] };
  only: string[];
  skip: string[];
  skipTypes: string[];
  threadsafe: string[] | boolean;
  callback: string[];
  inferIntent: boolean;
  defaultToInout: boolean;
  trustSignature: boolean;
  compiler: CompilerQueries;
}

/** A Fortran or C file, ready for the compiler. */
export interface CompilationUnit {
  /** As the user named it. */
  file: string;
  language: 'fixed' | 'free' | 'c';
  /**
   * Decoded, expanded and without main programs. Fortran is also preprocessed, has the user's includes in place, and
   * has `# LINE "FILE"` markers, so that the compiler's messages name the user's own lines.
   */
  content: Buffer;
  /** Modules, and submodules as `ancestor@name`. */
  provides: string[];
  /** Likewise, without the intrinsic modules. */
  uses: { name: string; location: Location }[];
  /** External procedures that it defines, in lower case. */
  defines: string[];
  /** The first reference to each procedure that it calls, by lower-case name or binding label. */
  references: Map<string, Location>;
  hasCoarrays: boolean;
  /** It has a `print` or a `write`. */
  prints: boolean;
  /** A pure, threadsafe or callback-taking procedure has `largeLocals`, which overlapping calls must not share. */
  needsRecursion: boolean;
}

export interface Analysis {
  tree: Root;
  units: CompilationUnit[];
  /** Every file that was read, includes too. */
  inputs: string[];
  diagnostics: Diagnostic[];
}

interface SourceFile {
  file: string;
  language: CompilationUnit['language'];
  lines: Line[];
  units: Scope[];
}

function withoutPrograms({ lines, units }: SourceFile): Line[] {
  let kept = lines;
  for (const { first, last } of units.filter(({ kind }) => kind === 'program')) {
    const [start, end] = [first.pieces[0], last.pieces.at(-1)].map((piece) => kept.indexOf(piece?.line as Line));
    kept = kept.filter((_, index) => index < Number(start) || index > Number(end));
  }
  return kept;
}

function compilationUnit(source: SourceFile, facts: BodyFacts): CompilationUnit {
  const units = source.units.filter(({ kind }) => kind !== 'program');
  const scopes = units.flatMap((unit) => unit.all());
  const bodies = scopes.flatMap((scope) => facts.bodies.get(scope) ?? []);
  const references = new Map<string, Location>();
  for (const { calls, location } of bodies.flatMap(({ steps }) => steps)) {
    for (const { name, targets } of calls.filter(({ variable }) => !variable)) {
      const symbols =
        targets.length > 0 ? targets.map(({ procedure }) => procedure.bindName || procedure.name) : [name];
      for (const symbol of symbols) if (!references.has(symbol)) references.set(symbol, location);
    }
  }
  const declarations = scopes.flatMap((scope) => [
    ...scope.declarations.values(),
    ...[...scope.types.values()].flatMap(({ components }) => components),
  ]);
  for (const { external, variable } of declarations) {
    // A procedure that is only passed on must be linked all the same.
    if (external && variable.node !== 'Argument' && !references.has(variable.name))
      references.set(variable.name, variable.location);
  }
  return {
    file: source.file,
    language: source.language,
    content: Buffer.from(joinLines(withoutPrograms(source)), 'latin1'),
    provides: units.filter(({ kind }) => kind === 'module' || kind === 'submodule').map(moduleKey),
    uses: units.flatMap(dependenciesOf).filter(({ name }) => !isIntrinsicModule(name) && !isUserModule(name)),
    defines: units.flatMap((unit) => unit.entryPoints.map(({ name }) => name)),
    references,
    hasCoarrays:
      bodies.some(({ usesImages }) => usesImages) ||
      declarations.some(({ variable }) => variable.attributes.has('coarray')),
    prints: bodies.some(({ prints }) => prints),
    needsRecursion: scopes.some((scope) => facts.needRecursion.has(scope)),
  };
}

function loaderFor({ includeDirs, flags, hasMacros, compiler }: AnalyseOptions): Loader {
  const all = [...flags.fixed, ...flags.free];
  const inFlags = all.flatMap((flag, index) => (flag.startsWith('-I') ? flag.slice(2) || (all[index + 1] ?? []) : []));
  return {
    flags,
    hasMacros,
    includeDirs: [...includeDirs, ...inFlags, '.'],
    inputs: new Set(),
    systemIncludeDirs: () => compiler.systemIncludeDirs(),
    preprocess: (text, file, form) => compiler.preprocess(text, file, form),
    fypp: (text, file) => compiler.fypp(text, file),
  };
}

/** How many files are loaded at a time, so that their preprocessors run side by side. */
const BATCH = 8;

/** Reads the files and runs every built-in transform. Rejects with `FbindError` when there is an error. */
export async function analyse(options: AnalyseOptions): Promise<Analysis> {
  const loader = loaderFor(options);
  const read = async (
    file: string,
  ): Promise<{ source?: SourceFile; signatures?: SignatureModule[]; diagnostics: Diagnostic[] }> => {
    const diagnostics: Diagnostic[] = [];
    try {
      const language = languageOf(file);
      if (language === 'c') return { source: { file, language, lines: loadC(file, loader), units: [] }, diagnostics };
      if (language === 'signature') {
        const lines = await loadSignature(file, loader, (warning) => diagnostics.push(warning));
        return { signatures: await readSignatureFile(scanSignature(lines), diagnostics), diagnostics };
      }
      const { lines, layout } = await loadFortran(file, loader);
      const units = await readUnits(scanFortran(lines, layout), layout.form, diagnostics);
      return { source: { file, language: layout.form, lines, units }, diagnostics };
    } catch (error) {
      if (!(error instanceof FbindError)) throw error;
      return { diagnostics: [...diagnostics, ...error.diagnostics] };
    }
  };
  const files = [...new Map(options.files.map((file) => [resolve(file), file])).values()];
  const results: Awaited<ReturnType<typeof read>>[] = [];
  for (let i = 0; i < files.length; i += BATCH)
    results.push(...(await Promise.all(files.slice(i, i + BATCH).map(read))));

  const sources = results.flatMap(({ source }) => source ?? []);
  const project = new Project(
    sources.flatMap(({ units }) => units),
    results.flatMap(({ signatures }) => signatures ?? []),
    results.flatMap(({ diagnostics }) => diagnostics),
    options.trustSignature,
  );
  project.stopOnErrors();
  const facts = await runTransforms(project, { ...options, probe: (program) => options.compiler.probe(program) });
  // A template repeats its mistakes, and a shared include file its own.
  const diagnostics = [
    ...new Map(project.diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values(),
  ];
  return {
    tree: project.tree,
    units: sources.map((source) => compilationUnit(source, facts)),
    inputs: [...loader.inputs],
    diagnostics,
  };
}
