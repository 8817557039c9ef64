import { host } from '../host.js';
import { Handle, handleIn } from './handles.js';
import { type Keepable, packageOwner } from './lifetimes.js';
import { ObjectArray } from './object-arrays.js';
import { keptRoots } from './references.js';

function handlesIn(value: unknown): Handle[] {
  if (value instanceof Handle) return [value];
  if (value instanceof ObjectArray) return value.handles;
  if (Array.isArray(value)) return value.flatMap(handlesIn);
  const found = handleIn(value);
  return found ? [found] : [];
}

function rememberRoot(value: unknown): void {
  const root = handleIn(value);
  if (!root?.isRoot || root.owner.root === value) return;
  root.owner.root = value;
  const reference = host.observe(value as object);
  keptRoots.set(root.address, reference);
  root.owner.allocation.whenFreed(forgetter(root.address, reference));
}

/** Made apart from `rememberRoot`, so that it holds no object alive. */
function forgetter(address: number, reference: number): () => void {
  return () => {
    if (keptRoots.get(address) === reference) keptRoots.delete(address);
    host.unobserve(reference);
  };
}

/** Whether keeping an object would change nothing, as at each call but the first with a `target` argument. */
function isKept(value: unknown, holders: unknown[]): boolean {
  const handle = handleIn(value);
  if (handle === undefined || (handle.isRoot && handle.owner.root !== value)) return false;
  if (holders.length === 0) return packageOwner.keeps(handle.owner);
  for (let i = 0; i < holders.length; i++) {
    const holder = holders[i];
    if (!(holder instanceof Handle && holder.owner.keeps(handle.owner))) return false;
  }
  return true;
}

/**
 * Keeps an argument that Fortran may have stored alive: with each object among `holders`, or else with the package.
 * `replaces` is set where the argument's earlier value can no longer be reached.
 */
export function keep(value: unknown, holders: unknown[], site: string, replaces: boolean): void {
  if (replaces || !isKept(value, holders)) keepAnew(value, holders, site, replaces);
}

function keepAnew(value: unknown, holders: unknown[], site: string, replaces: boolean): void {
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
