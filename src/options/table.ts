import type { Options } from './types.js';

/** `names` is a list that the command line separates with commas; `list` and `paths` repeat their flag instead. */
export type Kind =
  | 'switch'
  | 'text'
  | 'path'
  | 'count'
  | 'list'
  | 'names'
  | 'name or names'
  | 'names or switch'
  | 'paths'
  | 'flags'
  | 'object'
  | 'function'
  | 'signal'
  | 'transforms';

export interface OptionSpec {
  kind: Kind;
  /** In commander's syntax; none for what only a program can pass. */
  flag?: string;
  help?: string;
  choices?: string[];
  /** The option is accepted and has no effect; `help` says why. */
  unneeded?: boolean;
}

type Row = [kind: Kind, flag?: string, help?: string, choices?: string[]];
type Group = { [Key in keyof Options]?: Row };

const KINDS_ARE_EVALUATED = 'fbind works out kinds as the compiler does';
const FORMATTED = 'generated code is wrapped to fit each language';

const groups = {
  Input: {
    sources: ['paths'],
    exclude: ['paths', '--exclude <path>', 'leave this file, folder or pattern out of the sources'],
    cwd: ['text'],
    confFile: ['path', '--conf-file <file>', 'read options from this file, not from fbind.config.{js,mjs,json}'],
    includeDirs: ['paths', '-I, --include-dir <dir>', 'look here for includes, headers and compiled modules'],
    defines: ['list', '-D, --define <macro>', 'define a preprocessor macro: NAME or NAME=VALUE'],
    undefines: ['list', '-U, --undefine <macro>', 'remove a preprocessor macro'],
    profile: ['text', '--profile <name>', "the profile of an fpm project (default: the one named 'default')"],
    features: ['names', '--features <names>', 'the features of an fpm project, in place of a profile'],
    prebuilt: ['switch', '--prebuilt', 'only read the Fortran; its code comes from the libraries named'],
  },
  Output: {
    name: ['text', '-m, --module <name>', "the package's name"],
    outDir: ['path', '-o, --out-dir <dir>', 'where the package goes (default: ./NAME)'],
    compile: ['switch', '-c, --[no-]compile', 'build the addon (the default), or write sources only'],
    signatureFile: ['path', '-h, --signature-file <file>', "write a signature file instead; 'stdout' prints it"],
    overwriteSignature: ['switch', '--overwrite-signature', 'let -h replace a file'],
    buildDir: ['path', '--build-dir <dir>', 'keep objects here, not inside the package'],
    depfile: ['path', '--depfile <file>', 'list every file that was read, for Make or Ninja'],
    target: ['name or names', '--target <names>', 'where the package runs: native (the default), linux-x64, wasm, ...'],
    prebuild: ['switch', '--[no-]prebuild', 'carry the binary and the Fortran runtime, for publishing'],
    assets: ['paths', '--assets <path>', "carry this data file, or this folder's contents, for Fortran to read"],
    packageName: ['text', '--package-name <name>', 'the name in package.json'],
    packageJson: ['object', '--package-json <json>', 'further fields for package.json'],
  },
  Wrapping: {
    only: ['names', '--only <names>', 'wrap only these (also: only: a b :)'],
    skip: ['names', '--skip <names>', 'leave these out (also: skip: a b :)'],
    skipTypes: ['names', '--skip-types <names>', 'leave these derived types out'],
    programs: ['names or switch', '--program [names]', 'also build these main programs, or all, as commands'],
    strict: ['switch', '--strict', 'fail when something public cannot be wrapped'],
    lower: ['switch', '--[no-]lower', 'names in lower case (the default), or as declared'],
    naming: ['text', '--naming <style>', 'the style of exported names', ['lower', 'declared', 'camel']],
    defaultStringLength: ['count', '--default-string-length <n>', 'room for character(*) outputs (default: 1024)'],
    defaultToInout: ['switch', '--default-to-inout', 'return the scalars that have no intent'],
    inferIntent: ['switch', '--infer-intent', 'take missing intents from comments and from the code'],
    trustSignature: ['switch', '--trust-signature', 'only warn when a signature contradicts its source'],
    threadsafe: ['names or switch', '--threadsafe [names]', 'let calls of these procedures, or of all, overlap'],
    callbacks: ['names', '--callback <names>', 'externals that JavaScript supplies through Callbacks'],
    constructors: ['names', '--constructor <names>', "routines that 'new' calls"],
    destructors: ['names', '--destructor <names>', 'routines to call when an object is freed'],
    poolResults: ['switch', '--pool-results', 'let small results share a buffer, which makes them faster to allocate'],
    moveMethods: ['switch', '--move-methods', 'make methods of procedures whose first argument is a derived type'],
    shortenRoutineNames: ['switch', '--shorten-routine-names', "drop the type's name from such methods"],
    prefix: ['text', '--prefix <prefix>', 'start generated Fortran names with this (default: fbind_)'],
    abortFunc: ['text', '--abort-func <name>', 'a routine that takes a message and is to throw'],
    debugCapi: ['switch', '--debug-capi', 'trace each call to stderr'],
    headers: ['list', '--c-header <header>', 'include a header in the C shim (also: -include<header>)'],
    transforms: ['transforms'],
  },
  Compiling: {
    f90exec: ['text', '--f90exec <program>', 'the Fortran compiler (default: $FC, $F90, gfortran, flang)'],
    f77exec: ['text', '--f77exec <program>', 'the compiler for fixed-form files'],
    fcompiler: ['text', '--fcompiler <vendor>', 'the Fortran compiler by vendor', ['gnu95', 'gfortran', 'flang']],
    compiler: ['text', '--compiler <program>', 'the C compiler (default: $CC, cc)'],
    fflags: ['flags', '--fflags <flags>', 'flags for all Fortran (also: -fNAME, -O2, -std=... as they are)'],
    f77flags: ['flags', '--f77flags <flags>', 'flags for fixed-form files'],
    f90flags: ['flags', '--f90flags <flags>', 'flags for free-form files'],
    cflags: ['flags', '--cflags <flags>', 'flags for C'],
    cxxflags: ['flags', '--cxxflags <flags>', 'flags for C++'],
    ldflags: ['flags', '--ldflags <flags>', 'flags for the linker (also: -Wl,... as it is)'],
    opt: ['flags', '--opt <flags>', 'optimisation flags (default: -O3)'],
    arch: ['flags', '--arch <flags>', 'processor flags, such as -march=native'],
    noopt: ['switch', '--noopt', 'do not optimise'],
    noarch: ['switch', '--noarch', 'leave the --arch flags out'],
    debug: ['switch', '--debug', 'keep debugging information'],
    check: ['switch', '--check', 'check bounds, pointers and loops at run time'],
    openmp: ['switch', '--openmp', 'turn OpenMP on'],
    libraries: ['list', '-l, --library <name>', 'link a library'],
    libraryDirs: ['paths', '-L, --library-dir <dir>', 'look here for libraries, when linking and when loading'],
    dependencies: ['list', '--dep <name>', 'use a package that pkg-config knows (also: --link-NAME)'],
    allowMissing: ['switch', '--allow-missing', 'build even if nothing defines a routine; reaching it then throws'],
    backend: ['text', '--backend <name>', 'what runs the compilers', ['direct', 'node-gyp', 'meson', 'distutils']],
    jobs: ['count', '-j, --jobs <n>', 'compilers to run at once (default: one for each core)'],
  },
  Documents: {
    markdownDoc: ['switch', '--[no-]markdown-doc', 'write the reference NAME.md'],
    latexDoc: ['switch', '--[no-]latex-doc', 'write the reference NAME.tex'],
    shortLatex: ['switch', '--short-latex', 'write NAME.tex without a preamble'],
    restDoc: ['switch', '--[no-]rest-doc', 'write the reference NAME.rst'],
    docFilename: ['path', '-d, --doc-filename <file>', 'write the reference to this .md, .rst or .tex file'],
    shortDoc: ['switch', '--short-doc', 'signatures and first paragraphs only'],
    title: ['text', '-t, --title <text>', "the documents' title"],
    author: ['text', '-a, --author <text>', "the documents' author"],
    intro: ['path', '--intro <file>', 'plain text that opens the documents'],
    header: ['path', '--header <file>', 'LaTeX for the preamble'],
  },
  Reporting: {
    quiet: ['switch', '-q, --quiet', 'print errors only'],
    verbose: ['switch', '--verbose', "print each command, every warning, and the compilers' too"],
    onProgress: ['function'],
    signal: ['signal'],
  },
  Unneeded: {
    f2cmap: ['text', '--f2cmap <file>', KINDS_ARE_EVALUATED],
    kindMap: ['text', '-k, --kind-map <file>', KINDS_ARE_EVALUATED],
    stringLengths: ['text', '--string-lengths <file>', 'fbind works out the constants that give lengths'],
    initLines: ['text', '--init-lines <file>', 'an omitted optional argument is really absent'],
    documentationPlugin: ['text', '--documentation-plugin <file>', "a transform can rewrite each node's doc"],
    forcePublic: ['text', '--force-public <names>', 'private procedures are reached by their bindings and generics'],
    lineLength: ['text', '--line-length <n>', FORMATTED],
    pyMaxLineLength: ['text', '--py-max-line-length <n>', FORMATTED],
    f90MaxLineLength: ['text', '--f90-max-line-length <n>', FORMATTED],
    wrapFunctions: ['switch', '--[no-]wrap-functions', 'the shims call functions portably'],
    skipEmptyWrappers: ['switch', '--skip-empty-wrappers', 'the files that a build system needs are always the same'],
    freethreadingCompatible: ['switch', '--[no-]freethreading-compatible', 'calls take turns unless --threadsafe'],
    coutput: ['text', '--coutput <file>', 'the C for a build system is always NAME-shim.c in the package'],
    f2pyWrapperOutput: ['text', '--f2py-wrapper-output <file>', 'the Fortran is always NAME-shim.f90 in the package'],
    package: ['switch', '--package', 'the output is always a package'],
    typeCheck: ['switch', '--type-check', 'arguments are always checked'],
    relative: ['switch', '--relative', 'imports inside the package are always relative'],
    shortNames: ['switch', '--short-names', "generated names always fit Fortran's limit"],
    jointModules: ['switch', '--joint-modules', 'all modules go into one package'],
  },
} satisfies Record<string, Group>;

/** Every option once. The command line, its help and the checking of options are all made from this. */
export const OPTIONS: ReadonlyMap<keyof Options, OptionSpec & { group: string }> = new Map(
  Object.entries<Group>(groups).flatMap(([group, rows]) =>
    Object.entries(rows).map(([key, [kind, flag, help, choices]]) => [
      key as keyof Options,
      { kind, flag, help, choices, group, unneeded: group === 'Unneeded' },
    ]),
  ),
);

/** The long spelling of an option's flag, for messages. */
export function flagName(key: keyof Options): string {
  return /--\S+/.exec(OPTIONS.get(key)?.flag ?? '')?.[0].replace('[no-]', '') ?? key;
}
