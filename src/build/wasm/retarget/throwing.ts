import { type IrModule, parseInto } from '../ir/module.js';
import { stringConstant, suffixed } from '../ir/syntax.js';

/** Instructions that end the call from JavaScript with an error. `owner` is the function that they are for. */
export function throwing(module: IrModule, owner: string, message: string): string[] {
  const [name, { type, value, length }] = [suffixed(owner, 'message'), stringConstant(message)];
  parseInto(module, `@${name} = private constant ${type} ${value}`);
  if (!module.functions.has('fbind_throw_abort')) parseInto(module, 'declare void @fbind_throw_abort(ptr, i32)');
  return [`  call void @fbind_throw_abort(ptr @${name}, i32 ${length})`, '  unreachable'];
}
