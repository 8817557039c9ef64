import type { Analysis, CompilationUnit } from '../analyse.js';
import { type Diagnostic, FbindError } from '../diagnostics.js';
import type { Model } from '../model/data/package.js';
import type { ModelOptions } from '../model/options.js';
import type { Settings } from '../options/settings.js';

const SYMBOL_MACROS = ['PREPEND_FORTRAN', 'NO_APPEND_FORTRAN', 'UPPERCASE_FORTRAN', 'UNDERSCORE_G77'];

export function modelOptions(name: string, settings: Settings, units: CompilationUnit[]): ModelOptions {
  const macros = new Map(settings.defines.map((macro) => [macro.split('=')[0], macro.split('=')[1] ?? '1']));
  for (const macro of settings.undefines) macros.delete(macro);
  const copies = macros.get('F2PY_REPORT_ON_ARRAY_COPY');
  const linksLibraries =
    settings.prebuilt ||
    settings.linked.length + settings.libraries.length > 0 ||
    settings.flags.link.some((flag) => /^-l|\.(a|o|so)$/.test(flag)) ||
    units.some(({ language }) => language === 'c');
  const usesOpenMp = [...settings.flags.fixed, ...settings.flags.free].includes('-fopenmp');
  const fortranPrints = units.some(({ prints }) => prints);
  return {
    name,
    naming: settings.naming ?? (settings.lower === false ? 'declared' : 'lower'),
    defaultStringLength: settings.defaultStringLength ?? 1024,
    prefix: settings.prefix ?? 'fbind_',
    vendor: 'gfortran',
    constructors: settings.constructors ?? [],
    destructors: settings.destructors ?? [],
    moveMethods: settings.moveMethods ?? false,
    shortenRoutineNames: settings.shortenRoutineNames ?? false,
    abortFunc: settings.abortFunc,
    poolResults: settings.poolResults ?? false,
    trace: settings.debugCapi ?? false,
    reportCopiesOver: copies === undefined ? undefined : Number.parseInt(copies, 10) || 0,
    symbolMacros: SYMBOL_MACROS.filter((macro) => macros.has(macro)),
    headers: (settings.headers ?? []).map((header) => (/^["<]/.test(header) ? header : `"${header}"`)),
    // With signature files alone, a build system supplies code that fbind has not seen.
    prints: fortranPrints || linksLibraries || units.length === 0,
    linksLibraries,
    compiledHere: new Set(settings.prebuilt || !settings.compile ? [] : units.flatMap(({ provides }) => provides)),
    threadPrivate: new Set(usesOpenMp ? units.flatMap(({ threadPrivate }) => threadPrivate) : []),
    backends: [...new Set(settings.targets.map(({ backend }) => backend))],
    isForWindows: settings.target.system.name === 'win32',
    assets: settings.assetFiles.map((asset) => asset.name),
    callsJavaScript: units.some(({ uses }) => uses.some((use) => use.name === 'fbind_js')),
  };
}

/** Leaves out the files whose one routine would end the process, where the runtime has one of that name that throws. */
export function withoutFatalRoutines({ units, tree }: Analysis, settings: Settings): [CompilationUnit[], Diagnostic[]] {
  const aborts = ['fbind_abort', 'f90wrap_abort', settings.abortFunc?.toLowerCase()];
  const notes: Diagnostic[] = [];
  const kept = units.filter(({ defines: [name, ...others], provides }) => {
    if (name === undefined || others.length + provides.length > 0 || settings.prebuilt) return true;
    if (name !== 'xerbla' && !aborts.includes(name)) return true;
    const procedure = tree.procedures.find(({ declaredName }) => declaredName.toLowerCase() === name);
    if (name === 'xerbla' && !procedure?.effects?.stops) return true;
    const message = `'${name}' is replaced by a routine that throws a FortranError`;
    notes.push({ severity: 'note', message, location: procedure?.location });
    return false;
  });
  return [kept, notes];
}

export function withOpenedTypes(units: CompilationUnit[], { openedTypes }: Model): CompilationUnit[] {
  const modules = new Set(openedTypes.map(({ module }) => module));
  return units.map((unit) =>
    [...unit.provides, ...unit.uses.map(({ name }) => name)].some((name) => modules.has(name))
      ? { ...unit, content: unit.contentWith(openedTypes) }
      : unit,
  );
}

export function emptyWarning({ exports, programs, diagnostics }: Model): Diagnostic[] {
  if (exports.length + programs.length + diagnostics.length > 0) return [];
  const hint =
    'main programs are left out unless --program asks for them; only subroutines, functions and modules are wrapped';
  return [{ severity: 'warning', message: 'the sources have nothing to wrap', hint }];
}

/** Fails on any error, and under `strict` on anything that was not wrapped. */
export function requireSuccess(diagnostics: Diagnostic[], { strict }: Settings): void {
  const judged = diagnostics.map(
    (item): Diagnostic =>
      strict && item.code === 'not-wrapped' ? { ...item, severity: 'error', next: { remove: ['--strict'] } } : item,
  );
  if (judged.some(({ severity }) => severity === 'error')) throw new FbindError(judged);
}
