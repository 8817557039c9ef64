// flang does not test what `malloc` returns. Without this rule, a size of 4 GiB or more also wraps silently.
import { type IrModule, redirect } from '../ir/module.js';

export function checkAllocations(module: IrModule): void {
  redirect(module, 'malloc', 'fbind_malloc', 'declare noalias ptr @fbind_malloc(i64)');
}
