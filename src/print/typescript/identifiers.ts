/** The identifiers of a package's script. What is exported gets its own name first, and the runtime's come last. */
import type { Callback } from '../../model/data/call.js';
import type { Callable, Class, Generic, Member, Model, Namespace, Property } from '../../model/data/package.js';
import { subjectOf } from '../../model/exports/layout.js';
import { camelCase, capitalised, OWN_EXPORTS } from '../../model/names.js';
import { runtimeCatalogues } from '../package/runtime-catalogue.js';

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield options`.split(
  /\s+/,
);

const GLOBALS =
  `values runtime any bigint boolean never number object string symbol unknown keyof infer readonly unique asserts
  abstract intrinsic Array ArrayBuffer BigInt Function Infinity Math NaN NoInfer Number Object Promise Record String
  Int8Array Int16Array Int32Array BigInt64Array Uint8Array Uint16Array Uint32Array BigUint64Array Float32Array
  Float64Array`.split(/\s+/);

/** Hands out identifiers that differ from each other, and from those of the scope around. */
export class Scope {
  private readonly taken: Set<string>;

  constructor(
    private readonly outer?: Scope,
    reserved: string[] = [],
  ) {
    this.taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.taken.has(name) || this.outer?.has(name) === true;
  }

  /** With `twin`, the name with that ending is taken too. */
  claim(wanted: string, twin = ''): string {
    const stem = wanted === 'this' ? 'self' : wanted.replace(/[^\w$]/g, '_').replace(/^(?=\d)/, '_');
    let name = stem;
    for (let count = 1; this.has(name) || this.has(name + twin); count++)
      name = count === 1 ? `${stem}_` : `${stem}_${count}`;
    this.taken.add(name).add(name + twin);
    return name;
  }
}

/** The names of parameters in a declaration, which can hide nothing. */
export const keywords: Scope = new Scope(undefined, KEYWORDS);

/** The types of the runtime that signatures are made of. */
export const PUBLIC_TYPES = [
  'AbortSignalLike',
  'AnyRank',
  'Complex',
  'CPointer',
  'DType',
  'FortranObject',
  'IntegerArray',
  'Intrinsic',
  'Nested',
  'NumberArray',
  'Owned',
  'StridedView',
  'Tensor',
  'TypedArray',
  'Vector',
] as const;

type Subject = Callable | Class | Callback | Generic | Namespace | Property;

/** `own` is the function, class, constant or object itself. */
type Role = 'own' | 'type' | 'instance' | 'table';

const typeName = (name: string): string => capitalised(camelCase(name));

export class Identifiers {
  readonly scope: Scope = new Scope(keywords, [...GLOBALS, ...OWN_EXPORTS]);
  private readonly names: Record<Role, Map<Subject, string>> = {
    own: new Map(),
    type: new Map(),
    instance: new Map(),
    table: new Map(),
  };
  private readonly runtimeNames = new Map<string, string>();

  constructor({ exports, functions, classes, callbacks, unusedInterfaces }: Model) {
    const members = exports.flatMap((each) =>
      each.is === 'namespace' ? each.namespace.members.map((member) => ({ member, within: each.name })) : [],
    );
    const claimMember = (member: Member, name: string): void =>
      this.claim(subjectOf(member), 'own', name, member.is === 'function');
    for (const member of exports) claimMember(member, member.name);
    // An export that is a keyword has another identifier, and its own name must not be taken for a type's.
    for (const { name } of exports) if (!this.scope.has(name)) this.scope.claim(name);
    for (const each of [...callbacks, ...unusedInterfaces])
      if (each.publicName && !this.scope.has(each.publicName)) this.claim(each, 'type', each.publicName);
    for (const { member, within } of members)
      if (member.is !== 'property') claimMember(member, `${within}_${member.name}`);
    for (const each of classes) {
      this.claim(each, 'own', each.name);
      const name = this.of(each);
      this.claim(each, 'type', `${typeName(name)}Components`);
      this.claim(each, 'instance', `${typeName(name)}Object`);
      this.claim(each, 'table', `${name}Type`);
      if (each.constructors) this.claim(each.constructors, 'table', `${name}Constructors`);
    }
    for (const each of functions) this.claim(each, 'own', each.name, each.hasAsync);
    for (const { name, body } of [
      ...functions,
      ...classes.flatMap(({ members: own }) => own.flatMap((each) => (each.is === 'function' ? each.callable : []))),
    ])
      if (body.does === 'choose') this.claim(body.generic, 'table', `${name}Forms`);
    for (const each of functions) if (each.body.does === 'map') this.claim(each, 'table', `${each.name}Mapping`);
    for (const each of unusedInterfaces) this.claim(each, 'type', `${typeName(each.label)}Callback`);
    for (const each of callbacks) {
      this.claim(each, 'type', `${typeName(each.label)}Callback`);
      this.claim(each, 'table', `${each.label}Signature`);
    }
    for (const each of exports)
      if (each.is === 'namespace') this.claim(each.namespace, 'type', `${typeName(each.name)}Members`);
    for (const name of [...PUBLIC_TYPES, ...Object.keys(runtimeCatalogues().script.exports)]) {
      const isFree = OWN_EXPORTS.includes(name) || !this.scope.has(name);
      if (!this.runtimeNames.has(name))
        this.runtimeNames.set(
          name,
          OWN_EXPORTS.includes(name)
            ? name
            : this.scope.claim(isFree ? name : `${/^[A-Z]/.test(name) ? 'F' : 'f'}bind${capitalised(name)}`),
        );
    }
  }

  private claim(subject: Subject, role: Role, wanted: string, hasAsync = false): void {
    if (!this.names[role].has(subject))
      this.names[role].set(subject, this.scope.claim(wanted, hasAsync ? 'Async' : ''));
  }

  of(subject: Subject, role: Role = 'own'): string {
    return this.names[role].get(subject) as string;
  }

  ofRuntime(name: string): string {
    return this.runtimeNames.get(name) ?? name;
  }
}
