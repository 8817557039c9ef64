/** Deno throws where a script may not read its environment. */
export function variableIn(env: Record<string, string | undefined> | undefined, name: string): string | undefined {
  try {
    const value = env?.[name];
    return typeof value === 'string' ? value : undefined;
  } catch {
    return undefined;
  }
}

export const isNodeLike = (): boolean => typeof globalThis.process?.getBuiltinModule === 'function';
