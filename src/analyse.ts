import { resolve } from 'node:path';
import { type Diagnostic, FbindError, type Location } from './diagnostics.js';
import type { Body } from './passes/bodies/step.js';
import type { CSizes } from './passes/names/intrinsics.js';
import { isIntrinsicModule } from './passes/names/intrinsics.js';
import { dependenciesOf, moduleKey } from './passes/names/modules.js';
import { runPasses } from './passes/passes.js';
import { isUserModule, Project } from './passes/project.js';
import type { Line } from './source/lines.js';
import { type Loader, languageOf, loadC, loadFortran, loadSignature } from './source/load.js';
import { stageAsSubroutine } from './source/main-program.js';
import { droppingPrivate, hidingFromUse, linesOfWords, type OpenedType, publishing } from './source/opened-types.js';
import { scanFortran } from './source/scan-fortran.js';
import { scanSignature } from './source/signature/scan.js';
import { StagedText } from './source/staged-text.js';
import type { SourceStatement } from './source/statement.js';
import { threadPrivateNames } from './source/threadprivate.js';
import { readSignatureFile, readUnits, type Unit } from './syntax/units.js';
import { newProcedure } from './tree/new-nodes.js';
import type { Root } from './tree/nodes.js';
import type { Scope, SignatureModule } from './tree/scope.js';

/** The Fortran compiler, for what only it can tell. Each method runs it without a shell. */
export interface CompilerQueries {
  /** Runs the preprocessor as a compilation of `file` would. `text` and the result hold one byte to a character. */
  preprocess(text: string, file: string, form: 'fixed' | 'free'): Promise<string>;
  /** The integer constants that a free-form program would print, or nothing if it does not compile. It is not run. */
  probe(program: string): Promise<string | undefined>;
  /** Expands a fypp template, with `# LINE "FILE"` markers. */
  fypp(text: string, file: string): Promise<string>;
  /** Where the compiler itself looks for `include` files, such as `mpif.h`. */
  systemIncludeDirs(): Promise<string[]>;
}

/** A program unit as it is written, before any name is resolved. */
export interface ProgramUnit {
  /** The source that holds it, as the user named it. */
  file: string;
  kind: 'program' | 'module' | 'submodule' | 'block data' | 'procedure';
  /**
   * The global names that it claims, in lower case: a procedure's entries too, a submodule as `ancestor@name`. A
   * main program with no heading has none.
   */
  names: string[];
  /** The modules and submodules that it needs. */
  uses: string[];
  location: Location;
  /** Its statements, without comments. */
  text(): string;
}

export interface AnalyseOptions {
  /** Fortran, signature, C and template files, as the user named them; folders are already expanded. */
  files: string[];
  includeDirs: string[];
  /** The flags that all files of each form are compiled with: they decide default kinds. */
  flags: { fixed: string[]; free: string[] };
  /** All flags of one file, `-D` and `-U` too: they decide its form, its line length and whether it is preprocessed. */
  flagsOf(file: string): { fixed: string[]; free: string[] };
  /**
   * Is shown the units of all Fortran files. Those `omitted` are neither in the tree nor compiled. `programs` are the
   * main programs to compile, with the names to run them by.
   */
  choose(units: ProgramUnit[]): { omitted: ProgramUnit[]; programs: Map<ProgramUnit, string> };
  only: string[];
  skip: string[];
  skipTypes: string[];
  threadsafe: string[] | boolean;
  callback: string[];
  inferIntent: boolean;
  defaultToInout: boolean;
  trustSignature: boolean;
  /** The bytes of the target's C types. */
  sizes: CSizes;
  compiler: CompilerQueries;
  /** Stops after this pass. */
  lastPass?: string;
}

/** A Fortran, C or C++ file, ready for the compiler. C++ counts as `c`. */
export interface CompilationUnit {
  /** As the user named it. */
  file: string;
  language: 'fixed' | 'free' | 'c';
  /**
   * Decoded, expanded, and without omitted units and the routines that `callback` replaces. A main program is a
   * subroutine if it was chosen, and else gone. Fortran is also preprocessed, has the user's includes in place, and has
   * `# LINE "FILE"` markers, so that the compiler's messages name the user's own lines.
   */
  content: Buffer;
  /** The same, where these private types are public to the shims. */
  contentWith(opened: readonly OpenedType[]): Buffer;
  /** Modules, and submodules as `ancestor@name`. */
  provides: string[];
  /** Likewise, without the intrinsic modules. */
  uses: { name: string; location: Location }[];
  /** External procedures that it defines, in lower case. */
  defines: string[];
  /** The first reference to each procedure that it calls, by lower-case name or binding label. */
  references: Map<string, Location>;
  hasCoarrays: boolean;
  /** What its `threadprivate` directives name: variables, and common blocks between slashes. */
  threadPrivate: string[];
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
  /** Those of them that are compiled: not signature files, nor what only they include. */
  compiledInputs: string[];
  diagnostics: Diagnostic[];
}

interface SourceFile {
  file: string;
  language: CompilationUnit['language'];
  lines: Line[];
  statements: SourceStatement[];
  units: Unit[];
}

function linesOf(lines: Line[], { first, last }: Unit): Line[] {
  const [start, end] = [first.pieces[0], last.pieces.at(-1)].map((piece) => lines.indexOf(piece?.line as Line));
  return lines.slice(start, Number(end) + 1);
}

function stage(source: SourceFile, isCompiled: (unit: Scope) => boolean, opened: readonly OpenedType[]): Buffer {
  const { lines, units, language } = source;
  const text = new StagedText(lines);
  const add = (statements: string[][]): void => text.add(linesOfWords(statements, language as 'fixed' | 'free'));
  const hasEdits = opened.length > 0 || units.some(({ scope }) => scope.built);
  const statements = hasEdits ? source.statements.filter(({ directive }) => !directive) : [];
  for (const [index, { scope, first, contains, last, program }] of units.entries()) {
    if (!isCompiled(scope)) {
      text.takeUpTo(first);
      text.skipTo(units[index + 1]?.first);
      continue;
    }
    // A heading that is added goes right after the unit before, ahead of any directive for the first statement.
    const before = units[index - 1];
    if (program && before && isCompiled(before.scope)) text.takeThrough(before.last);
    let names = opened.flatMap(({ module, name }) => (scope.kind === 'module' && module === scope.name ? name : []));
    const own = statements.slice(statements.indexOf(first), statements.indexOf(last) + 1);
    for (const [at, statement] of own.entries()) {
      if (program && scope.built)
        stageAsSubroutine(text, [own[at - 1], statement], program, scope.built.subroutine.name);
      if (statement === (contains ?? last) && names.length > 0) {
        text.takeUpTo(statement);
        add(publishing(names));
        names = [];
      }
      const edit = hidingFromUse(statement, opened) ?? droppingPrivate(statement, names);
      if (!edit) continue;
      text.takeUpTo(statement);
      add(edit.statements);
      if (edit.replaces) text.skipTo(own[at + 1]);
    }
  }
  text.takeUpTo();
  return text.toBuffer();
}

function namesOf({ scope, program }: Unit): string[] {
  if (program && !program.heading) return [];
  return scope.kind === 'procedure' ? scope.entryPoints.map(({ name }) => name) : [moduleKey(scope)];
}

function programUnit({ file, lines, language }: SourceFile, unit: Unit): ProgramUnit {
  const { scope } = unit;
  const comment = language === 'fixed' ? /^[cC*].*|![^'"]*$/ : /^\s*!.*|![^'"]*$/;
  return {
    file,
    kind: scope.kind as ProgramUnit['kind'],
    names: namesOf(unit),
    uses: dependenciesOf(scope).map(({ name }) => name),
    location: scope.location,
    text: () =>
      linesOf(lines, unit)
        .map(({ text }) => text.replace(comment, ''))
        .join('\n'),
  };
}

/** What the build needs to know of the statements. */
interface BodyFacts {
  bodies: Map<Scope, Body>;
  needRecursion: Set<Scope>;
}

function compilationUnit(source: SourceFile, isCompiled: (unit: Scope) => boolean, facts: BodyFacts): CompilationUnit {
  const units = source.units.map(({ scope }) => scope).filter(isCompiled);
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
  for (const [{ bindName, name }, location] of bodies.flatMap(({ mentions }) => [...mentions]))
    if (!references.has(bindName || name)) references.set(bindName || name, location);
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
    content: stage(source, isCompiled, []),
    contentWith: (opened) => stage(source, isCompiled, opened),
    provides: units.filter(({ kind }) => kind === 'module' || kind === 'submodule').map(moduleKey),
    uses: units.flatMap(dependenciesOf).filter(({ name }) => !isIntrinsicModule(name) && !isUserModule(name)),
    defines: units.flatMap((unit) => (unit.built ? [unit.built.subroutine] : unit.entryPoints).map(({ name }) => name)),
    references,
    hasCoarrays:
      bodies.some(({ usesImages }) => usesImages) ||
      declarations.some(({ variable }) => variable.attributes.has('coarray')),
    threadPrivate: source.language === 'c' ? [] : threadPrivateNames(source.lines),
    prints: bodies.some(({ prints }) => prints),
    needsRecursion: scopes.some((scope) => facts.needRecursion.has(scope)),
  };
}

function loaderFor({ includeDirs, flags, flagsOf, compiler }: AnalyseOptions): Loader {
  const all = [...flags.fixed, ...flags.free];
  const inFlags = all.flatMap((flag, index) => (flag.startsWith('-I') ? flag.slice(2) || (all[index + 1] ?? []) : []));
  return {
    flagsOf,
    includeDirs: [...includeDirs, ...inFlags, '.'],
    inputs: new Set(),
    systemIncludeDirs: () => compiler.systemIncludeDirs(),
    preprocess: (text, file, form) => compiler.preprocess(text, file, form),
    fypp: (text, file) => compiler.fypp(text, file),
  };
}

/** How many files are loaded at a time, so that their preprocessors run side by side. */
const BATCH = 8;

/** Reads the files and runs the passes. Rejects with `FbindError` when there is an error. */
export async function analyse(options: AnalyseOptions): Promise<Analysis> {
  const [loader, signatureLoader] = [loaderFor(options), loaderFor(options)];
  const read = async (
    file: string,
  ): Promise<{ source?: SourceFile; signatures?: SignatureModule[]; diagnostics: Diagnostic[] }> => {
    const diagnostics: Diagnostic[] = [];
    try {
      const language = languageOf(file);
      if (language === 'c')
        return { source: { file, language, lines: loadC(file, loader), statements: [], units: [] }, diagnostics };
      if (language === 'signature') {
        const lines = await loadSignature(file, signatureLoader, (warning) => diagnostics.push(warning));
        return { signatures: await readSignatureFile(scanSignature(lines), diagnostics), diagnostics };
      }
      const { lines, layout } = await loadFortran(file, loader);
      const statements = scanFortran(lines, layout);
      const units = await readUnits(statements, layout.form, diagnostics);
      return { source: { file, language: layout.form, lines, statements, units }, diagnostics };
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
  const scopes = new Map(
    sources.flatMap((source) => source.units.map((unit) => [programUnit(source, unit), unit.scope])),
  );
  const chosen = options.choose([...scopes.keys()]);
  const omitted = new Set(chosen.omitted.map((unit) => scopes.get(unit)));
  for (const [index, [unit, name]] of [...chosen.programs].entries()) {
    const scope = scopes.get(unit) as Scope;
    scope.built = { name, subroutine: newProcedure(`fbind_main_program_${index + 1}`, scope.location) };
  }
  const units = [...scopes.values()].filter((unit) => !omitted.has(unit));
  // Of a routine that JavaScript replaces, the interface is all that counts.
  const replaced = new Set(options.callback.map((name) => name.toLowerCase()));
  for (const unit of units) {
    if (unit.kind !== 'procedure' || unit.entries.length > 0 || !replaced.has(unit.name)) continue;
    unit.interfaceKind = 'specific';
    unit.body.length = 0;
  }
  const isCompiled = (unit: Scope): boolean =>
    (unit.kind !== 'program' || !!unit.built) && !unit.interfaceKind && !omitted.has(unit);
  const project = new Project(
    units,
    results.flatMap(({ signatures }) => signatures ?? []),
    results.flatMap(({ diagnostics }) => diagnostics),
    options.trustSignature,
  );
  const probe = (program: string): Promise<string | undefined> => options.compiler.probe(program);
  const { bodies, needRecursion } = await runPasses(project, { ...options, probe }, options.lastPass);
  const facts = { bodies: new Map(bodies.map((body) => [body.scope, body])), needRecursion };
  // A template repeats its mistakes, and a shared include file its own.
  const diagnostics = [
    ...new Map(project.diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values(),
  ];
  return {
    tree: project.tree,
    units: sources.map((source) => compilationUnit(source, isCompiled, facts)),
    inputs: [...new Set([...loader.inputs, ...signatureLoader.inputs])],
    compiledInputs: [...loader.inputs],
    diagnostics,
  };
}
