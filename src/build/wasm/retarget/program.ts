// What a rule knows of the files other than the one that it rewrites.
import { callOn, type IrModule, isLocal } from '../ir/module.js';
import type { Signature } from '../ir/signature.js';
import { referencesIn, symbolOf } from '../ir/syntax.js';
import { layoutOf } from '../ir/types.js';

export class Program {
  /** By symbol, the functions that the package's own files define. */
  readonly definitions = new Map<string, Signature>();
  /** The largest size and alignment that any file gives each common block. */
  readonly commons = new Map<string, { size: number; alignment: number }>();
  /** The procedures that are passed as arguments or pointed to. Bindings are not: their calls are checked. */
  readonly passed = new Set<string>();

  constructor(readonly libraries: Map<string, Signature>) {}

  add(module: IrModule): void {
    for (const [name, each] of module.functions) {
      const symbol = symbolOf(name);
      if (each.body && !isLocal(each) && !this.definitions.has(symbol))
        this.definitions.set(symbol, each.head.signature);
    }
    for (const name of passedProcedures(module)) this.passed.add(symbolOf(name));
    for (const [name, { qualifiers, type, trailers }] of module.globals) {
      if (!qualifiers.includes('common')) continue;
      const { size = 0, alignment = 1 } = this.commons.get(name) ?? {};
      const aligned = Number(trailers.find((each) => each.startsWith('align '))?.slice(6) ?? 1);
      const own = layoutOf(type, module.types).size;
      this.commons.set(name, { size: Math.max(size, own), alignment: Math.max(alignment, aligned) });
    }
  }

  signatureOf(name: string): Signature | undefined {
    return this.definitions.get(symbolOf(name)) ?? this.libraries.get(symbolOf(name));
  }
}

export function passedProcedures(module: IrModule): Set<string> {
  const operands = [...module.functions.values()].flatMap(({ body = [] }) =>
    body.filter((line) => line.includes('ptr @')).flatMap((line) => callOn(line, module)?.operands ?? line),
  );
  // A pointer's initial target is a variable's value; the tables of types are constants.
  const values = [...module.globals.values()].flatMap(({ qualifiers, value }) =>
    value && qualifiers.includes('global') ? value : [],
  );
  return new Set([...operands, ...values].flatMap(referencesIn).filter((name) => module.functions.has(name)));
}

/** Something in a procedure that WebAssembly cannot do. */
export interface Finding {
  symbol: string;
  /** Completes "it ...". */
  problem: string;
  advice: string;
  /** Whether the procedure throws in place of running. */
  isFatal?: boolean;
}

/** What the back end knows of one file. */
export interface FileContext {
  report(finding: Finding): void;
  mayRecurse(symbol: string): boolean;
  /** The user's name for a path that flang has made up, if it is one. */
  sourceName(path: string): string | undefined;
}

export interface Context extends FileContext {
  program: Program;
}

export type Rule = (module: IrModule, context: Context) => void;
