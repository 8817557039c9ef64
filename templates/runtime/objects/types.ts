/** What the runtime knows of each derived type. */
import type { Generic } from '../calls/generics.js';
import type { Pattern } from '../calls/patterns.js';
import type { FortranObject } from './objects.js';

type Class = abstract new (...values: never[]) => FortranObject;

export interface TypeDefinition {
  /** The number by which Fortran reports this class. */
  kind: number;
  /** The routine that finalises one. */
  destroyer: number;
  /** Its public components, the inherited ones too. */
  components: string[];
  /** What each component that has a setter takes. It is asked when every class exists. */
  holds?: () => Record<string, Pattern>;
  /** Unset for a type that is abstract or has a length parameter. */
  create?: () => FortranObject;
  /** Unset for a type that has a length parameter. */
  clone?: (source: FortranObject) => FortranObject;
  /** Whether only Fortran's procedures can make one. */
  opaque?: boolean;
  /** Its generic constructor, or the routines named by `--constructor`. */
  constructors?: Generic;
  /** Whether a plain object will do as an input. */
  plain?: boolean;
}

export class DerivedType {
  /** From the root of the hierarchy down to this type. */
  readonly lineage: DerivedType[];
  readonly depth: number;
  /** What messages call its constructor. */
  readonly site: string;
  private patterns: Map<string, Pattern> | undefined = undefined;

  constructor(
    readonly Class: Class,
    readonly name: string,
    readonly definition: TypeDefinition,
    parent: DerivedType | undefined,
  ) {
    this.lineage = [...(parent?.lineage ?? []), this];
    this.depth = this.lineage.length - 1;
    this.site = `new ${name}`;
  }

  /** Whether it is `other`, or extends that. */
  is(other: DerivedType): boolean {
    return this === other || this.lineage[other.depth] === other;
  }

  hasComponents(names: string[]): boolean {
    return names.every((name) => this.definition.components.includes(name));
  }

  patternOf(component: string): Pattern | undefined {
    this.patterns ??= new Map(Object.entries(this.definition.holds?.() ?? {}));
    return this.patterns.get(component);
  }
}

const typesByClass = new Map<unknown, DerivedType>();
export const typesByKind: DerivedType[] = [];

/** The type of a generated class, or of one that a user has derived from it. */
export function typeOfClass(Class: unknown): DerivedType | undefined {
  return Class ? (typesByClass.get(Class) ?? typeOfClass(Object.getPrototypeOf(Class))) : undefined;
}

function rename(Class: Class, name: string): void {
  Object.defineProperty(Class, 'name', { value: name });
  // That leaves it a dictionary, and V8 would then try for ever to optimise each `new`. Enumerating an heir mends it.
  for (const _ in Object.create(Class));
}

/** An import under a new URL evaluates the wrappers again, over this same runtime. Its classes stand for the first ones. */
function standFor(Class: Class, First: Class): void {
  const isInstance = Function.prototype[Symbol.hasInstance];
  Object.defineProperty(Class, Symbol.hasInstance, {
    value(this: Class, value: unknown): boolean {
      return isInstance.call(this, value) || (this === Class && value instanceof First);
    },
  });
}

/** Whether fbind made the class, and not a user. */
export function isGenerated(Class: unknown): boolean {
  return typesByClass.has(Class);
}

export function defineType(Class: Class, name: string, definition: TypeDefinition): DerivedType {
  const earlier = typesByKind[definition.kind];
  const type = earlier ?? new DerivedType(Class, name, definition, typeOfClass(Class));
  if (Class.name !== name) rename(Class, name);
  if (earlier) standFor(Class, earlier.Class);
  typesByClass.set(Class, type);
  typesByKind[definition.kind] = type;
  return type;
}
