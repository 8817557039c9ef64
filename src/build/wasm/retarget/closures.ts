// An internal procedure that is passed on needs its host's variables, and WebAssembly cannot make code for that at
// run time. It becomes a closure: a pointer with its top bit set, which holds half the address of { code, chain }.
// Whoever calls one puts the chain in `fbind_chain`. Callbacks into JavaScript are closures too.
import { type IrModule, mapCalls, mapInstructions, parseInto, redirect } from '../ir/module.js';
import { printApplication, printParameter } from '../ir/signature.js';
import { suffixed, unrecognised } from '../ir/syntax.js';

export const CHAIN = '@fbind_chain = external global ptr';

const IN_BUFFER = `
  %end = getelementptr i8, ptr %buffer, i32 3
  %closure = call ptr @llvm.ptrmask.p0.i32(ptr %end, i32 -4)`;

const INITIALISE = `${CHAIN}
declare ptr @llvm.ptrmask.p0.i32(ptr, i32)
define internal void @fbind.close(ptr %buffer, ptr %code, ptr %chain) {${IN_BUFFER}
  store ptr %code, ptr %closure
  %second = getelementptr ptr, ptr %closure, i32 1
  store ptr %chain, ptr %second
  ret void
}`;

const TAG = `define internal ptr @fbind.tag(ptr %buffer) {${IN_BUFFER}
  %address = ptrtoint ptr %closure to i32
  %half = lshr i32 %address, 1
  %tagged = or i32 %half, -2147483648
  %pointer = inttoptr i32 %tagged to ptr
  ret ptr %pointer
}`;

/** Instructions that go from `%pointer` to `%code`. */
export const OPEN_CLOSURE = `
start:
  %tagged = ptrtoint ptr %pointer to i32
  %isClosure = icmp slt i32 %tagged, 0
  br i1 %isClosure, label %open, label %opened
open:
  %address = shl i32 %tagged, 1
  %closure = inttoptr i32 %address to ptr
  %held = load ptr, ptr %closure
  %second = getelementptr ptr, ptr %closure, i32 1
  %chain = load ptr, ptr %second
  store ptr %chain, ptr @fbind_chain
  br label %opened
opened:
  %code = phi ptr [ %pointer, %start ], [ %held, %open ]`;

const isChain = (operand: string): boolean => /^ptr nest\b/.test(operand);

/** Defines the code of a closure, which hands the chain to the procedure as its last argument. */
function addEntry(module: IrModule, name: string): string {
  const { operands, signature } = module.functions.get(name)?.head ?? unrecognised(name);
  if (!isChain(operands.at(-1) ?? '')) unrecognised(`a trampoline for ${name}`);
  const { result } = signature;
  const parameters = signature.parameters.slice(0, -1).map((each, index) => `${printParameter(each)} %a${index}`);
  const call = `call ${result} @${name}(${[...parameters, 'ptr %chain'].join(', ')})`;
  const rest = result === 'void' ? `${call}\n  ret void` : `%result = ${call}\n  ret ${result} %result`;
  const entry = suffixed(name, 'entry');
  const head = `define internal ${result} @${entry}(${parameters.join(', ')})`;
  parseInto(module, `${head} {\n  %chain = load ptr, ptr @fbind_chain\n  ${rest}\n}`);
  return entry;
}

export function makeClosures(module: IrModule): void {
  if (module.functions.has('llvm.init.trampoline')) {
    mapCalls(module, (call) => {
      if (call.callee !== '@llvm.init.trampoline') return undefined;
      const entry = addEntry(module, call.operands[1]?.replace('ptr @', '') ?? '');
      return printApplication({ ...call, operands: call.operands.with(1, `ptr @${entry}`) });
    });
    redirect(module, 'llvm.init.trampoline', 'fbind.close', INITIALISE);
    redirect(module, 'llvm.adjust.trampoline', 'fbind.tag', TAG);
  }
  const plain = (text: string): string => text.replace('ptr nest ', 'ptr ');
  for (const { head } of module.functions.values()) head.operands = head.operands.map(plain);
  mapInstructions(module, plain);
}
