/** Edges along which a fact spreads, such as from a callee to its callers. */
export class Graph<T> {
  private readonly edges = new Map<T, T[]>();

  add(from: T, to: T): void {
    const targets = this.edges.get(from);
    if (targets) targets.push(to);
    else this.edges.set(from, [to]);
  }

  sources(): Iterable<T> {
    return this.edges.keys();
  }

  next(from: T): T[] {
    return this.edges.get(from) ?? [];
  }

  /** The seeds, and all that can be reached from them. */
  reach(seeds: Iterable<T>): Set<T> {
    const reached = new Set(seeds);
    for (const node of reached) for (const target of this.next(node)) reached.add(target);
    return reached;
  }
}
