/** The symbol of `using`, typed so that it needs no recent `lib`. */
export const disposeKey: DisposeKey = (Symbol.dispose ?? Symbol.for('nodejs.dispose')) as DisposeKey;
export type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key } ? Key : never;

/** The same for `await using`. */
export const asyncDisposeKey: AsyncDisposeKey = (Symbol.asyncDispose ??
  Symbol.for('nodejs.asyncDispose')) as AsyncDisposeKey;
export type AsyncDisposeKey = SymbolConstructor extends { readonly asyncDispose: infer Key } ? Key : never;
