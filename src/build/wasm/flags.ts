// Users write gfortran's flags. Each is given to flang or clang in their words, is not needed, or is reported.
import type { Diagnostic } from '../../diagnostics.js';
import { type Settings, words } from '../../options/settings.js';
import { isUnused } from '../staging/unused-flags.js';

const anyOf = (...patterns: string[]): RegExp => new RegExp(`^-(${patterns.join('|')})$`);

/** What flang compiles for, which also decides the kinds. */
export const SOURCE_TARGET = '--target=x86_64-unknown-linux-gnu';

/** What every browser with SIMD has. */
export const FEATURES = ['-msimd128', '-mbulk-memory', '-mmutable-globals', '-mnontrapping-fptoint', '-msign-ext'];

/** LLVM leaves unrolling to the engine, and so a vector loop would spend most of its time on counting. */
export const INTERLEAVED = ['-mllvm', '-force-vector-interleave=4'];

const SAME = anyOf(
  '[IDU].+|w',
  'fdefault-(real|double|integer)-8|f(no-)?(backslash|implicit-none|underscoring|stack-arrays)|fno-automatic',
  'ffast-math|fno-signed-zeros|freciprocal-math|ffp-contract=.+',
);

const RENAMED: [RegExp, string][] = [
  [/^-ffixed-line-length[-=](\d+|none)$/, '-ffixed-line-length=$1'],
  [/^-Ofast$/, '-ffast-math'],
];

/** flang behaves so anyway, or they are about messages, this machine's processor, or speed alone. */
const NEEDLESS = anyOf(
  'O.*|g.*|W.*|std=.*|pedantic.*|pipe|pthread|m.+|[lL].+|f[pP][iI][cCeE]|J.*|-param.*|static.*',
  'f(fixed|free)-form|ffree-line-length.*|fmax-(errors|identifier-length|array-constructor|stack-var-size).*|fdiagnostics-.*',
  'fallow-.*|fdollar-ok|fcray-pointer|fdec(-(structure|static|char-conversions|format-defaults|blank-format-item))?',
  'fd-lines-as-comments|f(no-)?range-check|frecursive|fautomatic|frealloc-lhs|fno-second-underscore|fsign-zero|fno-f2c',
  'f(no-)?(unroll|tree-|inline|lto|align-|omit-frame|protect-parens|frontend-|backtrace|strict-|semantic-|math-errno).*',
  'f(no-)?(trapping-math|unsafe-math|finite-math|associative-math|fast-math|stack-protector|visibility|plt|common).*',
  'f(function|data)-sections|fexternal-blas|fblas-.*|fopenmp.*|fopenacc|fconvert=(native|little-endian)|fcoarray=single',
);

/** These would change what the code means, so it must not be built without them. */
const INDISPENSABLE = anyOf(
  'f(real|integer)-\\d+-(real|integer)-\\d+|fdefault-real-\\d+|ff2c|fpack-derived|fshort-enums|fd-lines-as-code',
  'finit-(local-zero|real=zero|integer=0)|fmodule-private|fno-realloc-lhs|fcoarray=lib|fconvert=.+',
);

function translated(flag: string): string | undefined {
  const [pattern, name] = RENAMED.find(([each]) => each.test(flag)) ?? [];
  return pattern && name ? flag.replace(pattern, name) : SAME.test(flag) ? flag : undefined;
}

export function flangFlags(given: string[]): string[] {
  return given.flatMap((flag) => translated(flag) ?? []);
}

/** For a question to the target's Fortran compiler. */
export function compilerFlags(given: string[], { target }: Settings): string[] {
  return target.backend === 'wasm' ? [SOURCE_TARGET, ...flangFlags(given)] : given;
}

export function clangFlags(given: string[]): string[] {
  return given.filter((flag) => !/^-(f[pP][iI][cCeE]|pthread|fopenmp.*|m.+|g\d?|fsanitize.*|flto.*)$/.test(flag));
}

/** The last that is given. */
export function optimisationLevel(given: string[]): string {
  const level = given.findLast((flag) => /^-O(\d|s|z|g|fast)?$/.test(flag)) ?? '-O0';
  return { '-Ofast': '-O3', '-Og': '-O1', '-O': '-O1' }[level] ?? level;
}

export function flagDiagnostics({ flags, fileFlags, opt, arch, check }: Settings): Diagnostic[] {
  const given = new Set([
    ...flags.fixed,
    ...flags.free,
    ...Object.values(fileFlags).flat(),
    ...words(opt),
    ...words(arch),
  ]);
  const lost = [...given].filter((flag) => !translated(flag) && !NEEDLESS.test(flag) && !isUnused(flag));
  return [...lost, ...(check ? ['--check'] : [])].map((flag): Diagnostic => {
    if (!INDISPENSABLE.test(flag)) {
      return { severity: 'warning', message: `${flag} has no effect in WebAssembly: flang 19 has nothing like it` };
    }
    const message = `${flag} changes what the code means, and flang 19, which compiles WebAssembly, has nothing like it`;
    return { severity: 'error', message, hint: 'say the same in the source, and build without the flag' };
  });
}
