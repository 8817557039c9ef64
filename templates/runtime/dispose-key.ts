/** The symbol of `using`, typed so that it needs no recent `lib`. */
export const disposeKey: DisposeKey = (Symbol.dispose ?? Symbol.for('nodejs.dispose')) as DisposeKey;
export type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key } ? Key : never;
