import { fail, type Location } from '../../diagnostics.js';

interface Orderable {
  provides: string[];
  uses: string[];
}

export function providersOf<T extends Pick<Orderable, 'provides'>>(items: T[]): Map<string, T> {
  return new Map(items.flatMap((item) => item.provides.map((name) => [name, item] as const)));
}

/** Puts each file after those whose modules it uses. `locate` finds a `use`, to report a circle. */
export function orderByUse<T extends Orderable>(
  items: T[],
  locate: (item: T, module: string) => Location | undefined = () => undefined,
): T[] {
  const providers = providersOf(items);
  const ordered = new Set<T>();
  for (const start of items) {
    // An explicit stack, since generated code can chain thousands of modules.
    const path = [{ item: start, via: '', next: 0 }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const module = top.item.uses[top.next++];
      if (module === undefined) {
        ordered.add(top.item);
        path.pop();
        continue;
      }
      const provider = providers.get(module);
      if (!provider || provider === top.item || ordered.has(provider)) continue;
      const repeat = path.findIndex(({ item }) => item === provider);
      if (repeat >= 0) {
        const circle = [module, ...path.slice(repeat + 1).map(({ via }) => via), module];
        fail(`the files of these modules use each other in a circle: ${circle.join(' -> ')}`, {
          location: locate(top.item, module),
          hint: 'move what they share into a module in a file of its own',
        });
      }
      path.push({ item: provider, via: module, next: 0 });
    }
  }
  return [...ordered];
}
