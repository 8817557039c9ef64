// What a file of IR defines and refers to, in the form that the remedies read from native objects.
import type { Step } from '../recipe.js';
import type { ObjectFile } from '../remedies/symbols.js';
import { type IrModule, isLocal } from './ir/module.js';
import { referencesIn, symbolOf } from './ir/syntax.js';

export const sectionOf = (symbol: string): string => `.text.${symbol}`;

export function objectOf(module: IrModule, step: Step, file: string | undefined): ObjectFile {
  const object: ObjectFile = {
    step,
    file,
    exports: new Map(),
    locals: new Map(),
    references: new Map(),
    imports: new Set(),
  };
  for (const [name, each] of module.functions) {
    const symbol = symbolOf(name);
    if (each.body) {
      (isLocal(each) ? object.locals : object.exports).set(symbol, sectionOf(symbol));
      object.references.set(sectionOf(symbol), new Set(each.body.flatMap(referencesIn).map(symbolOf)));
    } else object.imports.add(symbol);
  }
  for (const [name, { value, qualifiers }] of module.globals) {
    if (!value) object.imports.add(symbolOf(name));
    else if (qualifiers.every((word) => !/^(internal|private|linkonce)/.test(word)))
      object.exports.set(symbolOf(name), '.data');
  }
  return object;
}
