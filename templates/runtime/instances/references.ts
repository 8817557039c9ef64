/** What cannot be copied stays where it is, and crosses as a number. Counting makes a late release harmless. */

/** This side's values that the other has numbers for. */
export class LentReferences {
  readonly #ids = new Map<unknown, number>();
  readonly #entries = new Map<number, { value: unknown; times: number }>();
  #latest = 0;

  get size(): number {
    return this.#entries.size;
  }

  lend(value: unknown): number {
    const id = this.#ids.get(value) ?? ++this.#latest;
    this.#ids.set(value, id);
    this.#entries.set(id, { value, times: (this.#entries.get(id)?.times ?? 0) + 1 });
    return id;
  }

  get(id: number): unknown {
    return this.#entries.get(id)?.value;
  }

  release(id: number, times: number): void {
    const entry = this.#entries.get(id);
    if (!entry) return;
    entry.times -= times;
    if (entry.times > 0) return;
    this.#entries.delete(id);
    this.#ids.delete(entry.value);
  }
}

interface Borrowing {
  id: number;
  times: number;
  standIn: WeakRef<object>;
}

/** The stand-ins for the other side's values: one for each, for as long as anything refers to it. */
export class BorrowedReferences {
  readonly #entries = new Map<number, Borrowing>();
  readonly #ids = new WeakMap<object, number>();
  #dropped: [id: number, times: number][] = [];
  readonly #collected = new FinalizationRegistry<Borrowing>((entry) => {
    if (this.#entries.get(entry.id) === entry) this.#entries.delete(entry.id);
    if (this.#dropped.push([entry.id, entry.times]) === 1) this.onDropped();
  });

  constructor(private readonly onDropped: () => void = () => {}) {}

  get size(): number {
    return this.#entries.size;
  }

  borrow(id: number, make: () => object): object {
    const known = this.#entries.get(id);
    const kept = known?.standIn.deref();
    if (known && kept) {
      known.times++;
      return kept;
    }
    const made = make();
    const entry = { id, times: 1, standIn: new WeakRef(made) };
    this.#entries.set(id, entry);
    this.#ids.set(made, id);
    this.#collected.register(made, entry);
    return made;
  }

  idOf(standIn: object): number | undefined {
    return this.#ids.get(standIn);
  }

  /** From now on, each value gets a new stand-in. */
  startAfresh(): void {
    this.#entries.clear();
  }

  takeDropped(): [id: number, times: number][] | undefined {
    const dropped = this.#dropped;
    if (dropped.length === 0) return undefined;
    this.#dropped = [];
    return dropped;
  }
}
