import { type Keepable, packageOwner } from './lifetimes.js';
import { ObjectArray } from './object-arrays.js';
import { keptRoots } from './object-values.js';
import { Handle, handleIn } from './objects.js';

function handlesIn(value: unknown): Handle[] {
  if (value instanceof Handle) return [value];
  if (value instanceof ObjectArray) return value.handles;
  if (Array.isArray(value)) return value.flatMap(handlesIn);
  const found = handleIn(value);
  return found ? [found] : [];
}

function rememberRoot(value: unknown): void {
  const root = handleIn(value);
  if (!root?.isRoot || keptRoots.get(root.address)?.deref() === value) return;
  keptRoots.set(root.address, new WeakRef(value as object));
  const {
    address,
    owner: { allocation },
  } = root;
  allocation.onFreed = forgetter(address, allocation.onFreed);
}

/** Made apart from `rememberRoot`, so that it holds no object alive. */
function forgetter(address: number, earlier: (() => void) | undefined): () => void {
  return () => {
    earlier?.();
    keptRoots.delete(address);
  };
}

/**
 * Keeps an argument that Fortran may have stored alive: with each object among `holders`, or else with the package.
 * `replaces` is set where the argument's earlier value can no longer be reached.
 */
export function keep(value: unknown, holders: unknown[], site: string, replaces: boolean): void {
  const objects = handlesIn(value);
  const values: (Keepable | undefined)[] =
    objects.length > 0 ? objects.map(({ owner }) => owner) : [(value ?? undefined) as Keepable | undefined];
  for (const each of objects) each.temporary = false;
  rememberRoot(value);
  const keepers = handlesIn(holders);
  for (const [index, kept] of values.entries()) {
    for (const { owner, address } of keepers) {
      if (replaces) owner.keep(kept, `${site}@${address}#${index}`);
      else if (kept) owner.keep(kept);
    }
    if (keepers.length === 0)
      packageOwner.keep(kept, replaces || objects.length === 0 ? `${site}#${index}` : undefined);
  }
}

/** Fortran may have copied the pointers in `source` to any of `holders`, or else to a module's variable. */
export function passOn(source: Handle | ObjectArray | null | undefined, holders: unknown[]): void {
  if (!source || (source instanceof Handle && !source.owner.kept)) return;
  const keepers = holders.length > 0 ? handlesIn(holders).map(({ owner }) => owner) : [packageOwner];
  for (const { owner } of handlesIn(source)) for (const keeper of keepers) keeper.keepAllOf(owner);
}
