// WebAssembly has no real(10), and of real(16) only the arithmetic. Without this rule, clang fails or the link does.
import { type IrModule, parseInto } from '../ir/module.js';
import { printApplication } from '../ir/signature.js';
import { referencesIn, symbolOf } from '../ir/syntax.js';
import type { Context } from './program.js';
import { throwing } from './throwing.js';

/** The C library has some of these for its `long double`, but with the accuracy of a `double`. */
const QUAD_FUNCTION = /^(_FortranA\w+F128|llvm\.(sin|cos|tan|exp|exp2|log|log2|log10|pow)\.f128|_FortranAcqpow[ik])$/;
/** The runtime's routines for one kind, which are passed addresses. */
const WIDE_ROUTINE = /^_FortranA\w+?(10|16)(_\d+)?$/;

export function refuseWideReals(module: IrModule, { program, report }: Context): void {
  const lacks = (name: string): boolean =>
    QUAD_FUNCTION.test(name) || (WIDE_ROUTINE.test(name) && !program.libraries.has(name));
  const lacking = new Set([...module.functions.keys()].filter(lacks));
  for (const [name, each] of [...module.functions]) {
    const isInHead = printApplication(each.head).includes('x86_fp80');
    const isExtended = isInHead || each.body?.some((line) => line.includes('x86_fp80'));
    const needed =
      lacking.size > 0 ? each.body?.flatMap(referencesIn).find((callee) => lacking.has(callee)) : undefined;
    if (!each.body || (!isExtended && !needed)) continue;
    const what = isExtended || /10(_\d+)?$/.test(needed ?? '') ? 'real(10)' : 'an intrinsic function of real(16)';
    const problem = `uses ${what}, which WebAssembly lacks`;
    report({ symbol: symbolOf(name), problem, advice: 'use real(8) there', isFatal: true });
    each.body = throwing(module, name, `WebAssembly lacks ${what}`);
    if (!isInHead) continue;
    const linkage = /^define (internal|linkonce_odr) /.exec(each.head.before)?.[0] ?? 'define ';
    parseInto(module, `${linkage}void @${name}()${each.head.after}\n${each.body.join('\n')}\n}`);
  }
}
