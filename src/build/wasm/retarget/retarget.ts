// flang cannot compile for WebAssembly, so its IR for x86-64 is rewritten. All data keeps its x86-64 layout.
import { type IrModule, parseModule, printModule } from '../ir/module.js';
import type { Signature } from '../ir/signature.js';
import { splitAddresses } from './address-constants.js';
import { checkAllocations } from './allocation.js';
import { makeClosures } from './closures.js';
import { refuseCommands } from './commands.js';
import { mergeCommonBlocks } from './common-blocks.js';
import { alignComponents } from './components.js';
import { adaptDirectCalls } from './direct-calls.js';
import { fixFloatingPointModes } from './ieee.js';
import { exposePassed, resolveIndirectCalls, resolverModule } from './indirect-calls.js';
import { makeLargeLocalsStatic } from './large-locals.js';
import { widenRounding } from './nint.js';
import { type FileContext, Program, type Rule } from './program.js';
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
  refuseCommands,
  restoreSourceNames,
  alignComponents,
  splitAddresses,
  checkAllocations,
  checkStack,
  makeLargeLocalsStatic,
  widenRounding,
  makeClosures,
  exposePassed,
];
const PROGRAM_RULES: Rule[] = [mergeCommonBlocks, adaptDirectCalls];

export interface Source extends FileContext {
  /** What flang or clang emitted. */
  read(): string;
  language: Language;
}

/** The IR of a large library does not fit in memory, so each file is read once to learn from it and once to rewrite it. */
export class Retargeting {
  readonly #program: Program;
  readonly #resolvers = new Map<string, Signature>();

  constructor(libraries: Map<string, Signature>) {
    this.#program = new Program(libraries);
  }

  /** To be done for every file before any is rewritten. */
  learn(source: Source): IrModule {
    const module = this.#prepare(source);
    this.#program.add(module);
    return module;
  }

  rewrite(source: Source): string {
    const module = this.#prepare({ ...source, report: () => {} });
    for (const rule of PROGRAM_RULES) rule(module, { ...source, program: this.#program });
    return printModule(module);
  }

  /** One more file to compile and link. */
  resolvers(): string {
    return printModule(resolverModule(this.#resolvers, this.#program));
  }

  #prepare(source: Source): IrModule {
    const { read, language } = source;
    const module = parseModule(read());
    for (const rule of language === 'fortran' ? FORTRAN_RULES : []) rule(module, { ...source, program: this.#program });
    if (language !== 'runtime c') resolveIndirectCalls(module, this.#resolvers);
    return module;
  }
}
