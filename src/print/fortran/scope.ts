/** The pieces of generated Fortran, and the names by which they know the user's entities and each other. */
import type { Path } from '../../model/data/call.js';
import type { Model } from '../../model/data/package.js';
import type { IntrinsicType, ObjectType } from '../../model/data/types.js';
import { Symbols } from '../../model/names.js';
import type { DerivedType, Entity } from '../../tree/nodes.js';
import { intrinsicType } from './syntax.js';

export interface Import extends Path {
  alias: string;
}

/** One name to a statement, so that an error there can be traced to what needs the name. */
export function useStatements(imports: Import[]): string[] {
  return [...new Set(imports.map(({ module, name, alias }) => `use ${module}, only: ${alias} => ${name}`))];
}

/** Gives the value of a type's length parameter. */
type Length = (name: string, index: number) => string;

/** A procedure or a type definition. */
export class Piece {
  readonly imports: Import[] = [];
  /** Modules that its lines use themselves. */
  readonly modules: string[] = [];
  lines: string[] = [];

  constructor(
    readonly library: Library,
    readonly name: string,
    /** An `external` procedure stands outside any module. */
    readonly place: 'specification' | 'contains' | 'external',
    /** Stands for the entity that it is for. */
    readonly subject?: string,
  ) {}

  /** Users' names never appear bare. */
  use(path: Path): string {
    // A local type's module defines it, and so needs no `use` for a component of that type.
    if (path.module === this.name) return path.name;
    const entry = this.library.importOf(path);
    this.imports.push(entry);
    return entry.alias;
  }

  nameOf(entity: Entity): string {
    return this.use(this.library.model.paths.get(entity) as Path);
  }

  /** The type of a value that is no object. */
  valueType(type: IntrinsicType): string {
    return type.base === 'integer' && type.handle ? `type(${this.use(type.handle)})` : intrinsicType(type);
  }

  typeName(definition: DerivedType, length: Length = () => ':'): string {
    const values = definition.parameters?.map(({ name }, index) => definition.kinds?.[name] ?? length(name, index));
    return this.nameOf(definition) + (values ? `(${values.join(', ')})` : '');
  }

  objectType({ definition, polymorphic }: ObjectType, length?: Length): string {
    return `${polymorphic ? 'class' : 'type'}(${this.typeName(definition, length)})`;
  }
}

/** What all pieces share. */
export class Library {
  readonly helpers: Piece[] = [];
  private readonly symbols = new Symbols();
  private readonly imports = new Map<string, Import>();
  private readonly helperNames = new Map<unknown, Map<string, string>>();

  constructor(readonly model: Model) {
    for (const { symbol } of [...model.calls, ...model.callbacks]) this.symbols.claim(symbol);
  }

  importOf({ module, name }: Path): Import {
    const id = `${module} ${name}`.toLowerCase();
    const entry = this.imports.get(id) ?? { module, name, alias: this.symbols.claim(`f_${name}`) };
    this.imports.set(id, entry);
    return entry;
  }

  /** Gives the name of a procedure or a type that shims share. It is written when it is first needed. */
  helper(subject: unknown, wanted: string, place: Piece['place'], write: (piece: Piece) => string[]): string {
    const names = this.helperNames.get(subject) ?? new Map<string, string>();
    this.helperNames.set(subject, names);
    if (!names.has(wanted)) {
      const piece = new Piece(this, this.symbols.claim(wanted), place);
      names.set(wanted, piece.name);
      piece.lines = write(piece);
      this.helpers.push(piece);
    }
    return names.get(wanted) as string;
  }
}
