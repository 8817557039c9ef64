/** The names by which one module or procedure of a signature file knows what other modules declare. */
import type { Entity, Module, Procedure } from '../../tree/nodes.js';
import type { Contents } from './contents.js';

/** What all the scopes of one file share. */
export interface SignatureFile {
  contents: Contents;
  spell(entity: { declaredName: string }): string;
  /** The `__user__` module that describes each callback without a declared interface, and its name there. */
  described: Map<Procedure, { module: string; name: string }>;
  userModules: Map<string, string[]>;
}

export class SignatureScope {
  /** Imported only to be mentioned, so that the module must not pass them on. */
  readonly borrowed: string[] = [];
  private readonly names = new Map<Entity, string>();
  private readonly lists = new Map<string, Set<string>>();

  constructor(
    readonly file: SignatureFile,
    readonly module: Module | undefined,
    private readonly taken: Set<string>,
  ) {}

  use(owner: Module, local: string, remote: string, entity: Entity): void {
    const list = this.lists.get(owner.declaredName.toLowerCase()) ?? new Set();
    this.lists.set(owner.declaredName.toLowerCase(), list.add(local === remote ? local : `${local} => ${remote}`));
    this.taken.add(local);
    if (!this.names.has(entity)) this.names.set(entity, local);
  }

  /** Nothing for what no module of the file declares. */
  nameOf(entity: Entity): string | undefined {
    const { contents } = this.file;
    const owner = contents.owners.get(entity);
    if (!owner || !contents.has(entity)) return undefined;
    const remote = entity.declaredName.toLowerCase();
    if (owner === this.module) return remote;
    if (!this.names.has(entity)) {
      let local = remote;
      while (this.taken.has(local)) local = `${owner.name}_${local}`;
      this.use(owner, local, remote, entity);
      this.borrowed.push(local);
    }
    return this.names.get(entity);
  }

  useStatements(): string[] {
    return [...this.lists].map(([module, list]) => `use ${module}, only: ${[...list].join(', ')}`);
  }
}
