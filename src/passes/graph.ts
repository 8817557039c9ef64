/** Edges along which a fact spreads, such as from a callee to its callers. */
export class Graph<From, To = From> {
  private readonly edges = new Map<From, To[]>();

  add(from: From, to: To): void {
    const targets = this.edges.get(from);
    if (targets) targets.push(to);
    else this.edges.set(from, [to]);
  }

  sources(): Iterable<From> {
    return this.edges.keys();
  }

  next(from: From): To[] {
    return this.edges.get(from) ?? [];
  }

  /** The seeds, and all that can be reached from them. */
  reach(this: Graph<From>, seeds: Iterable<From>): Set<From> {
    const reached = new Set(seeds);
    for (const node of reached) for (const target of this.next(node)) reached.add(target);
    return reached;
  }
}
