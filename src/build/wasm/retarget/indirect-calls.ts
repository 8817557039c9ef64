// A procedure pointer may be a closure, or lead to a procedure of another type than the call has. Without this rule,
// both trap. So each such call first resolves its pointer, by a function that all calls of its type share.
import { hash } from '../../stamps.js';
import { declaration, emptyModule, type IrModule, isLocal, mapCalls, parseInto } from '../ir/module.js';
import { printApplication, type Signature, signatureKey, wasmType } from '../ir/signature.js';
import { suffixed } from '../ir/syntax.js';
import { adapterBody, adapterDefinition } from './adapter.js';
import { CHAIN, OPEN_CLOSURE } from './closures.js';
import { type Program, passedProcedures } from './program.js';
import { WASM_TARGET } from './target.js';

/** The resolvers have to see the internal procedures that are passed. flang's names for them are unique. */
export function exposePassed(module: IrModule): void {
  for (const name of passedProcedures(module)) {
    const each = module.functions.get(name);
    if (each && isLocal(each)) each.head.before = each.head.before.replace(/\b(internal|private)\b/, 'weak_odr');
  }
}

/** Enters the type of each indirect call in `resolvers`, under the name of its resolver. */
export function resolveIndirectCalls(module: IrModule, resolvers: Map<string, Signature>): void {
  let count = 0;
  mapCalls(module, (call) => {
    if (!call.callee.startsWith('%') || call.signature.isVariadic) return undefined;
    const [resolver, code] = [`fbind.resolve.${hash(signatureKey(call.signature))}`, `%fbind.code${count++}`];
    resolvers.set(resolver, call.signature);
    parseInto(module, `declare ptr @${resolver}(ptr)`);
    return [`  ${code} = call ptr @${resolver}(ptr ${call.callee})`, printApplication({ ...call, callee: code })];
  });
}

/** The file that defines the resolvers. */
export function resolverModule(resolvers: Map<string, Signature>, program: Program): IrModule {
  const module = parseInto(emptyModule(), `${WASM_TARGET}\n${CHAIN}`);
  for (const [resolver, call] of [...resolvers].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const lines = [`define ptr @${resolver}(ptr %pointer) {${OPEN_CLOSURE}`];
    let chosen = '%code';
    for (const symbol of program.passed) {
      const [name, target] = [`"${symbol}"`, program.signatureOf(symbol)];
      if (!target || target.isVariadic || wasmType(target) === wasmType(call)) continue;
      const body = adapterBody(call, name, target, !program.definitions.has(symbol));
      if (!body) continue;
      const [adapter, step] = [suffixed(name, resolver), lines.length];
      parseInto(module, `${declaration(name, target)}\n${adapterDefinition(adapter, call, body)}`);
      lines.push(`  %is${step} = icmp eq ptr %code, @${name}`);
      lines.push(`  %chosen${step} = select i1 %is${step}, ptr @${adapter}, ptr ${chosen}`);
      chosen = `%chosen${step}`;
    }
    parseInto(module, `${lines.join('\n')}\n  ret ptr ${chosen}\n}`);
  }
  return module;
}
