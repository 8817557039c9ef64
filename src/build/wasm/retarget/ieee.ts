// WebAssembly has no floating-point flags or traps, and always rounds to nearest. Without this rule, clang fails on a
// change of rounding, and flags read false with no word of it.
import { type IrModule, redirect } from '../ir/module.js';
import { referencesIn, symbolOf } from '../ir/syntax.js';
import type { Context, Finding } from './program.js';
import { throwing } from './throwing.js';

const TO_NEAREST = 1;

const FINDINGS: Record<string, Omit<Finding, 'symbol'>> = {
  fetestexcept: {
    problem: 'reads IEEE flags, which are always false in WebAssembly',
    advice: 'test results with ieee_is_finite or ieee_is_nan',
  },
  feenableexcept: {
    problem: 'sets a halting mode, which has no effect in WebAssembly',
    advice: 'test results with ieee_is_finite or ieee_is_nan',
  },
  'llvm.set.rounding': {
    problem: 'sets the rounding mode, which throws in WebAssembly unless it is ieee_nearest',
    advice: 'step with ieee_next_after or nearest instead',
  },
};

/** glibc's, which flang calls and wasi-libc lacks. With nothing to set or save, they only succeed. */
const IDLE = ['feenableexcept', 'fedisableexcept', 'fegetexcept', 'fegetmode', 'fesetmode'];

export function fixFloatingPointModes(module: IrModule, { report }: Context): void {
  if (Object.keys(FINDINGS).some((name) => module.functions.has(name))) {
    for (const [name, { body = [] }] of module.functions) {
      for (const callee of new Set(body.flatMap(referencesIn))) {
        if (Object.hasOwn(FINDINGS, callee))
          report({ symbol: symbolOf(name), ...(FINDINGS[callee] as Omit<Finding, 'symbol'>) });
      }
    }
  }
  const replace = (name: string, body: (own: string) => string[]): void => {
    const [own, { signature } = { signature: undefined }] = [`fbind.${name}`, module.functions.get(name)?.head];
    if (!signature) return;
    const parameters = signature.parameters.map(({ type }) => `${type} %value`);
    redirect(
      module,
      name,
      own,
      `define internal ${signature.result} @${own}(${parameters}) {\n${body(own).join('\n')}\n}`,
    );
  };
  for (const name of IDLE) replace(name, () => ['  ret i32 0']);
  replace('llvm.get.rounding', () => [`  ret i32 ${TO_NEAREST}`]);
  replace('llvm.set.rounding', (own) => [
    `  %isNearest = icmp eq i32 %value, ${TO_NEAREST}`,
    '  br i1 %isNearest, label %nearest, label %other',
    'nearest:',
    '  ret void',
    'other:',
    ...throwing(module, own, 'WebAssembly only rounds to nearest'),
  ]);
}
