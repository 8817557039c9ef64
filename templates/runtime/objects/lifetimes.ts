/**
 * When the memory of an object is finalised and freed.
 *
 * Everything in JavaScript that refers into an object holds its `Owner`. The `Allocation` outlives the owner, and is
 * freed once the owner is collected or disposed of, no call uses it, and no living object may point to it.
 */
import { FREED_BLOCK, FREED_OBJECT, OBJECT_ADDRESS, OBJECT_PROTOTYPE, ROUTINE } from '../../../src/frame.js';
import type { Region } from '../arrays/regions.js';
import { onCleanup } from '../calls/cleanup.js';
import { hasPendingJobs, type Pinnable, resume, start } from '../calls/jobs.js';
import { activity, call, frame } from '../frame.js';
import { host } from '../host.js';
import { awaitCollection, type Remains } from './collection.js';

/** One `malloc` of Fortran's, which holds one object or an array of them. */
export interface Block {
  address: number;
  remaining: number;
}

/** Something that Fortran may point to after a call. */
export interface Keepable {
  /** `keeper` is the allocation that may hold the pointer; `certain`, whether it is known to. */
  keptBy?(keeper: Allocation, certain: boolean): void;
  droppedBy?(keeper: Allocation): void;
}

const postponed = new Set<Allocation>();

export class Allocation implements Remains {
  /** JavaScript is done with it. */
  abandoned = false;
  freed = false;
  pins = 0;
  readonly bornIn: number = activity.callback;
  /** Set once Fortran itself might free it. */
  region: Region | undefined = undefined;
  /** Those that may point to this one, each with the number of ways, and those that this one may point to. */
  keepers: Map<Allocation, number> | undefined = undefined;
  kept: Set<Allocation> | undefined = undefined;
  private onFreed: (() => void) | undefined = undefined;

  constructor(
    readonly address: number,
    readonly prototype: number,
    /** The routine that finalises it; 0 where the memory is Fortran's own. */
    public destroyer: number,
    readonly block: Block | undefined,
  ) {}

  /** An object that a callback disposes of may be an argument of the call around it, unless it was made inside. */
  private get busy(): boolean {
    return this.pins > 0 || (activity.depth > 0 && this.bornIn !== activity.callback);
  }

  /** This one and all that can reach it, keepers last; nothing if one of them is still in use. */
  private abandonedGroup(): Set<Allocation> | undefined {
    const group = new Set<Allocation>([this]);
    for (const member of group) {
      if (!member.abandoned) return undefined;
      if (member.busy) {
        postponed.add(this);
        host.requestCleanup();
        return undefined;
      }
      for (const keeper of member.keepers?.keys() ?? []) if (!keeper.freed) group.add(keeper);
    }
    return group;
  }

  whenFreed(action: () => void): void {
    const earlier = this.onFreed;
    this.onFreed = () => {
      earlier?.();
      action();
    };
  }

  abandon(): void {
    this.abandoned = true;
    if (!this.freed) host.collect(() => this.sweep(false));
  }

  /** Frees it if its time has come, and then what it alone kept. `waits` allows for blocking behind other calls. */
  sweep(waits: boolean): void {
    if (this.kept || this.keepers || this.busy) this.sweepLinked(waits);
    else if (this.abandoned && !this.freed) this.free(waits);
  }

  private sweepLinked(waits: boolean): void {
    const candidates: Allocation[] = [this];
    for (const candidate of candidates) {
      if (candidate.freed) continue;
      for (const member of [...(candidate.abandonedGroup() ?? [])].reverse()) {
        for (const kept of member.kept ?? []) {
          kept.keepers?.delete(member);
          candidates.push(kept);
        }
        member.free(waits);
      }
    }
  }

  private free(waits: boolean): void {
    this.freed = true;
    this.kept = this.keepers = undefined;
    try {
      if (this.destroyer === 0 || this.region?.alive === false) return;
      frame[ROUTINE] = this.destroyer;
      frame[FREED_BLOCK] = this.block && --this.block.remaining > 0 ? 0 : (this.block?.address ?? this.address);
      frame[FREED_OBJECT + OBJECT_ADDRESS] = this.address;
      frame[FREED_OBJECT + OBJECT_PROTOTYPE] = this.prototype;
      if (waits || !hasPendingJobs()) call();
      else start(undefined, [], []).then(resume).catch(host.warn);
    } catch (error) {
      if (waits) throw error;
      host.warn(error);
    } finally {
      this.onFreed?.();
    }
  }
}

function sweepPostponed(): void {
  const due = [...postponed];
  postponed.clear();
  for (const allocation of due) allocation.sweep(false);
}

onCleanup(sweepPostponed);

// These two are made apart from their callers, so that they hold no owner alive.

const dropping = (kept: Keepable[], keeper: Allocation) => (): void => {
  for (const each of kept.splice(0)) each.droppedBy?.(keeper);
};

const clearing = (kept: WeakRef<Map<unknown, Keepable>>) => (): void => kept.deref()?.clear();

export class Owner implements Pinnable, Keepable {
  alive = true;
  /** What this object may point to: by the argument that replaces it, or else by itself. */
  kept: Map<unknown, Keepable> | undefined = undefined;
  /** The object itself, once Fortran may point to it: it comes back as it went in, with a subclass's fields. */
  root: unknown = undefined;

  constructor(readonly allocation: Allocation) {
    if (allocation.destroyer !== 0) awaitCollection(this, allocation);
  }

  pin(): boolean {
    return this.allocation.pins++ > 0;
  }

  unpin(): void {
    if (--this.allocation.pins === 0 && postponed.size > 0) sweepPostponed();
  }

  dispose(): void {
    if (!this.alive) return;
    this.alive = false;
    this.allocation.abandoned = true;
    if (this.kept) this.sweepAndDrop(this.kept);
    else this.allocation.sweep(true);
  }

  private sweepAndDrop(kept: Map<unknown, Keepable>): void {
    const { allocation } = this;
    // A finaliser may still call a stored callback, or read a lent array. To hold an owner here could leak a cycle.
    const needed = [...kept.values()].filter((each) => !(each instanceof Owner));
    allocation.whenFreed(dropping(needed, allocation));
    try {
      allocation.sweep(true);
    } finally {
      if (allocation.freed) kept.clear();
      else allocation.whenFreed(clearing(new WeakRef(kept)));
    }
  }

  /** Fortran has taken the memory over. */
  disown(): void {
    this.allocation.destroyer = 0;
  }

  keptBy(keeper: Allocation, certain: boolean): void {
    if (keeper === this.allocation) return;
    // That a module only might point to it holds off the collector, but not dispose().
    if (keeper === packageOwner.allocation && !certain) return;
    const { allocation } = this;
    allocation.keepers ??= new Map();
    allocation.keepers.set(keeper, (allocation.keepers.get(keeper) ?? 0) + 1);
    keeper.kept ??= new Set();
    keeper.kept.add(allocation);
  }

  droppedBy(keeper: Allocation): void {
    const { allocation } = this;
    const ways = (allocation.keepers?.get(keeper) ?? 1) - 1;
    if (ways > 0) {
      allocation.keepers?.set(keeper, ways);
      return;
    }
    allocation.keepers?.delete(keeper);
    keeper.kept?.delete(allocation);
    if (allocation.abandoned) allocation.sweep(false);
  }

  /** For an object that may have got copies of another's pointers. */
  keepAllOf(other: Owner): void {
    if (other === this || other === packageOwner) return;
    for (const value of other.kept?.values() ?? []) this.keep(value);
  }

  keeps(value: Keepable): boolean {
    return this.kept?.has(value) === true;
  }

  /** Holds `value` for as long as this object lives, or until the same `key` is given another. */
  keep(value: Keepable | undefined, key?: string): void {
    this.kept ??= new Map();
    const earlier = this.kept.get(key ?? value);
    if (earlier === value) return;
    if (value) this.kept.set(key ?? value, value);
    else this.kept.delete(key);
    value?.keptBy?.(this.allocation, key !== undefined);
    earlier?.droppedBy?.(this.allocation);
  }
}

/** Owns what lives as long as the package does: module variables, and all that Fortran only points to. */
export const packageOwner: Owner = new Owner(new Allocation(0, 0, 0, undefined));
