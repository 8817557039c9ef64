// flang cannot compile for WebAssembly, so its IR for x86-64 is rewritten. All data keeps its x86-64 layout.
import { type IrModule, parseModule, printModule } from '../ir/module.js';
import type { Signature } from '../ir/signature.js';
import { splitAddresses } from './address-constants.js';
import { checkAllocations } from './allocation.js';
import { makeClosures } from './closures.js';
import { mergeCommonBlocks } from './common-blocks.js';
import { alignComponents } from './components.js';
import { adaptDirectCalls } from './direct-calls.js';
import { fixFloatingPointModes } from './ieee.js';
import { exposePassed, resolveIndirectCalls, resolverModule } from './indirect-calls.js';
import { widenRounding } from './nint.js';
import { type Context, Program, type Rule } from './program.js';
import { restoreSourceNames } from './source-names.js';
import { checkStack } from './stack.js';
import { setTarget } from './target.js';
import { refuseWideReals } from './wide-reals.js';

/** fbind's own C calls through pointers only what it has defined itself. */
export type Language = 'fortran' | 'c' | 'runtime c';

/** These need only the file itself and the libraries. */
const FORTRAN_RULES: Rule[] = [
  setTarget,
  refuseWideReals,
  fixFloatingPointModes,
  restoreSourceNames,
  alignComponents,
  splitAddresses,
  checkAllocations,
  checkStack,
  widenRounding,
  makeClosures,
  exposePassed,
];
const PROGRAM_RULES: Rule[] = [mergeCommonBlocks, adaptDirectCalls];

export interface Source {
  /** What flang or clang emitted. */
  read(): string;
  language: Language;
  report: Context['report'];
}

/** The IR of a large library does not fit in memory, so each file is read once to learn from it and once to rewrite it. */
export class Retargeting {
  readonly #context: Context;
  readonly #resolvers = new Map<string, Signature>();

  constructor(libraries: Map<string, Signature>, sourceName: Context['sourceName']) {
    this.#context = { program: new Program(libraries), sourceName, report: () => {} };
  }

  /** To be done for every file before any is rewritten. */
  learn({ read, language, report }: Source): IrModule {
    const module = this.#prepare(read(), language, report);
    this.#context.program.add(module);
    return module;
  }

  rewrite({ read, language, report }: Source): string {
    const module = this.#prepare(read(), language, this.#context.report);
    for (const rule of PROGRAM_RULES) rule(module, { ...this.#context, report });
    return printModule(module);
  }

  /** One more file to compile and link. */
  resolvers(): string {
    return printModule(resolverModule(this.#resolvers, this.#context.program));
  }

  #prepare(text: string, language: Language, report: Context['report']): IrModule {
    const module = parseModule(text);
    for (const rule of language === 'fortran' ? FORTRAN_RULES : []) rule(module, { ...this.#context, report });
    if (language !== 'runtime c') resolveIndirectCalls(module, this.#resolvers);
    return module;
  }
}
