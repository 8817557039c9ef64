/** An object as JSON, and back. */
import { MAX_RANK } from '../../../src/frame.js';
import { NDArray } from '../arrays/ndarray.js';
import type { Pattern } from '../calls/patterns.js';
import { wrongType } from '../errors.js';
import type { Element } from '../values/elements.js';
import { componentsOf, type Fields, fromComponents, identityOf, isPlain } from './components.js';
import { type Handle, handleIn } from './handles.js';
import type { FortranObject } from './objects.js';
import { type DerivedType, typesByKind } from './types.js';

/** The key that names an object's type, where its other keys would be taken for something else. */
export const TYPE_KEY = '$type';

/** The type that the keys of an object stand for, where it is `declared` or extends that. */
function impliedType(names: string[], declared: DerivedType): DerivedType {
  if (declared.definition.create && declared.hasComponents(names)) return declared;
  const hasJustThese = (type: DerivedType): boolean =>
    type.definition.components.length === names.length && type.hasComponents(names);
  return typesByKind.find((type) => type.is(declared) && type.definition.create && hasJustThese(type)) ?? declared;
}

const withType = ({ name }: DerivedType, fields: Fields): Fields => ({ [TYPE_KEY]: name, ...fields });

function encodeObject(object: object, handle: Handle, within: Set<string>): Fields {
  within.add(identityOf(handle));
  const entries = componentsOf(object, handle)
    .filter(([, value]) => typeof value !== 'function')
    .map(([name, value]) => [name, encode(value, handle.type.patternOf(name), within)]);
  within.delete(identityOf(handle));
  return Object.fromEntries(entries);
}

/** What a JSON number cannot hold becomes a string. */
function encode(value: unknown, pattern: Pattern | undefined, within: Set<string>): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  const each = (item: unknown): unknown => encode(item, pattern, within);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], each);
  if (value instanceof NDArray) return each(value.toArray());
  if (isPlain(value)) return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, each(part)]));
  const handle = handleIn(value);
  if (!handle) return value;
  if (within.has(identityOf(handle))) return '[Circular]';
  const fields = encodeObject(value as object, handle, within);
  const isImplied = !pattern || (pattern.type && impliedType(Object.keys(fields), pattern.type) === handle.type);
  return isImplied ? fields : withType(handle.type, fields);
}

export function jsonOf(object: object, handle: Handle): Fields {
  const fields = encodeObject(object, handle, new Set());
  return handle.type.definition.constructors?.find(fields) ? withType(handle.type, fields) : fields;
}

const NOT_FINITE: unknown[] = ['NaN', 'Infinity', '-Infinity'];
const decodeReal = (value: unknown): unknown => (NOT_FINITE.includes(value) ? Number(value) : value);

/** Only what `encode` makes is converted. Anything else is left for the setter to refuse. */
function decodeIntrinsic(value: unknown, { family }: Element): unknown {
  switch (family) {
    case 'real':
      return decodeReal(value);
    case 'complex':
      return isPlain(value) && 're' in value ? { re: decodeReal(value.re), im: decodeReal(value.im) } : value;
    case 'integer':
      return typeof value === 'string' && /^-?\d{16,}$/.test(value) ? BigInt(value) : value;
    case 'pointer':
      // JSON holds no address.
      return isPlain(value) && Object.keys(value).length === 0 ? null : value;
    default:
      return value;
  }
}

/** `made` collects the objects that this makes. */
function decode(value: unknown, pattern: Pattern, site: string, made: object[], depth: number): unknown {
  if (Array.isArray(value))
    return depth < MAX_RANK ? value.map((item) => decode(item, pattern, site, made, depth + 1)) : value;
  if (pattern.element) return decodeIntrinsic(value, pattern.element);
  if (!isPlain(value) || !(pattern.type || TYPE_KEY in value)) return value;
  const object =
    pattern.type && !(TYPE_KEY in value)
      ? fromJSON(impliedType(Object.keys(value), pattern.type), value, site)
      : fromTypedJSON(pattern.type, value, site);
  made.push(object);
  return object;
}

/** A component with no setter can be given the value that it has, or else values for its own parts. */
function assignParts(object: object, name: string, value: unknown, site: string): void {
  if (Reflect.set(object, name, value)) return;
  const held: unknown = Reflect.get(object, name);
  if (JSON.stringify(encode(held, undefined, new Set())) === JSON.stringify(encode(value, undefined, new Set())))
    return;
  const hasParts = Array.isArray(held)
    ? Array.isArray(value) && value.length === held.length
    : (isPlain(held) || handleIn(held)) && isPlain(value);
  if (!hasParts) throw new TypeError(`${site} cannot be set`);
  for (const [part, each] of Object.entries(value as object))
    assignParts(held as object, part, each, `${site}.${part}`);
}

function assignDecoded(object: Fields, name: string, value: unknown, type: DerivedType, site: string): void {
  const pattern = type.patternOf(name);
  if (!pattern) assignParts(object, name, value, `${site}: ${name}`);
  else if (typeof value !== 'object' && typeof value !== 'string') object[name] = value;
  else assignCopy(object, name, value, pattern, `${site}: ${name}`);
}

function assignCopy(object: Fields, name: string, value: unknown, pattern: Pattern, site: string): void {
  const made: object[] = [];
  try {
    object[name] = decode(value, pattern, site, made, 0);
  } finally {
    // Fortran has copied them, unless the component is a pointer.
    for (const { owner } of made.map(handleIn) as Handle[]) if (!owner.allocation.keepers) owner.dispose();
  }
}

/** Like `fromComponents`, but takes each component in its JSON form too. */
export function fromJSON(type: DerivedType, fields: unknown, site: string): FortranObject {
  return fromComponents(type, fields, site, assignDecoded);
}

/** For JSON that names its type. A `class(*)` has no `declared` one. */
export function fromTypedJSON(declared: DerivedType | undefined, json: Fields, site: string): FortranObject {
  const { [TYPE_KEY]: name, ...fields } = json;
  const named = typesByKind.filter((type) => type.name === name && (!declared || type.is(declared)));
  const wanted = declared ? `${declared.name} or a type that extends it` : 'a type of this package';
  const type =
    named.find((each) => each.hasComponents(Object.keys(fields))) ??
    named[0] ??
    wrongType(`${site}: ${TYPE_KEY}`, `the name of ${wanted}`, name);
  return fromJSON(type, fields, site);
}
