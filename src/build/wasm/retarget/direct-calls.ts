// WebAssembly checks the type of every call. Without this rule, one that differs from its callee's traps: old Fortran
// has such calls, and so has all code for x86-64 that meets a library for wasm32.

import { fortranName } from '../../failures/explain.js';
import { callOn, declaration, type IrModule, parseInto } from '../ir/module.js';
import { type Application, printApplication, type Signature, signatureKey, wasmType } from '../ir/signature.js';
import { suffixed, symbolOf } from '../ir/syntax.js';
import { adapterBody, adapterDefinition } from './adapter.js';
import type { Context, Program } from './program.js';
import { throwing } from './throwing.js';

/** A library's signature has only WebAssembly's types, so a declaration that comes to the same says more. */
function correctDeclarations(module: IrModule, program: Program): void {
  for (const [name, { head, body }] of [...module.functions]) {
    const actual = body ? undefined : program.signatureOf(name);
    if (!actual) continue;
    const isOwn = program.definitions.has(symbolOf(name));
    const compared = isOwn ? signatureKey : wasmType;
    if (compared(actual) === compared(head.signature)) continue;
    // C declares the C library as it is.
    if (isOwn || !head.signature.isVariadic) parseInto(module, declaration(name, actual));
  }
}

export function adaptDirectCalls(module: IrModule, { program, report }: Context): void {
  correctDeclarations(module, program);
  const adapters = new Map<string, { name: string; isSound: boolean }>();
  const adapterFor = (callee: string, call: Signature, target: Signature): { name: string; isSound: boolean } => {
    const name = suffixed(callee, `adapter${adapters.size}`);
    const isLibrary = !module.functions.get(callee)?.body && !program.definitions.has(symbolOf(callee));
    const body = target.isVariadic ? undefined : adapterBody(call, callee, target, isLibrary);
    const message = `'${fortranName(symbolOf(callee))}' is called with other types than it is defined with`;
    parseInto(module, adapterDefinition(name, call, body ?? throwing(module, name, message)));
    return { name, isSound: body !== undefined };
  };
  const adapted = (call: Application, caller: string): string | undefined => {
    const callee = call.callee.slice(1);
    const { head, body } = (call.callee.startsWith('@') && module.functions.get(callee)) || {};
    if (!head || (!body && !program.signatureOf(callee))) return undefined;
    if (head.signature.isVariadic && call.signature.isVariadic) return undefined;
    const written = { ...call.signature, isVariadic: false };
    if (signatureKey(call.signature) === signatureKey(head.signature)) return undefined;
    const key = `${callee} ${signatureKey(written)}`;
    const adapter = adapters.get(key) ?? adapterFor(callee, written, head.signature);
    adapters.set(key, adapter);
    if (!adapter.isSound) {
      report({
        symbol: caller,
        problem: `calls '${fortranName(symbolOf(callee))}' with other types than that has in WebAssembly, so the call throws`,
        advice: 'make the types of the result, and of what is passed by value, agree with its definition',
      });
    }
    const before = call.before.replace(/ \([^()]*\.\.\.\)$/, '').replace(/(?:%\S+ = )?(\S.*) \{\}$/, '$1 void');
    return printApplication({ ...call, before, callee: `@${adapter.name}` });
  };
  for (const [caller, each] of [...module.functions]) {
    each.body &&= each.body.map((line) => {
      const call = callOn(line, module);
      return (call && adapted(call, symbolOf(caller))) ?? line;
    });
  }
}
