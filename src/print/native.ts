import { readFileSync } from 'node:fs';
import type { Model } from '../model/data/package.js';
import { printCShim } from './c/shim.js';
import type { NativeFile } from './files.js';
import { printFortranShims } from './fortran/files.js';
import { cLayout, fortranLayout } from './frame.js';
import { joinedCSource } from './package/c-runtime.js';

const templates = new URL('../../templates/native/', import.meta.url);

function template(name: string, language: NativeFile['language'], uses: string[] = []): NativeFile {
  const content = language === 'c' ? joinedCSource(name) : readFileSync(new URL(name, templates), 'utf8');
  const provides = language === 'fortran' ? [name.replace('.f90', '')] : [];
  return { path: `native/${name}`, content, language, provides, uses, runtime: true, hasUserCode: false };
}

/** The part of `native/` that is the same in every package. */
export function nativeRuntime(): NativeFile[] {
  const [support, header] = [template('fbind_support.f90', 'fortran'), template('fbind.h', 'other')];
  return [
    template('runtime.c', 'c'),
    { ...support, content: `${fortranLayout()}\n${support.content}`, provides: ['fbind_layout', ...support.provides] },
    { ...header, path: 'native/frame.h', content: cLayout() },
    header,
  ];
}

/** All of a package's `native/` folder. The fingerprint covers these files, and is then printed into one of them. */
export function printNative(model: Model): (fingerprint: string) => NativeFile[] {
  const bridge = model.options.callsJavaScript
    ? [template('fbind_js.f90', 'fortran', ['fbind_layout', 'fbind_support'])]
    : [];
  // The runtime does not include it, so its object is the same with or without.
  const signature = model.hasSignatureCode ? [{ ...template('signature.h', 'other'), runtime: false }] : [];
  const others = [...nativeRuntime(), ...signature, ...bridge, ...printFortranShims(model)];
  const shim = {
    path: 'native/shim.c',
    language: 'c' as const,
    provides: [],
    uses: [],
    runtime: false,
    hasUserCode: model.hasSignatureCode,
  };
  return (fingerprint) => [...others, { ...shim, content: printCShim(model, fingerprint) }];
}
