import { boundsOf, type CallArgument, type Expression } from '../../tree/expression.js';
import type { DerivedType, Dimension, Type } from '../../tree/nodes.js';
import { componentsOf } from '../../tree/parts.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import type { Names } from '../names/names.js';
import type { Project } from '../project.js';
import { attempt, Unknown } from './unknown.js';
import {
  BEYOND,
  beyond,
  elemental,
  elementsOf,
  FUNCTIONS,
  INTEGERS,
  integer,
  isArray,
  MOST_ELEMENTS,
  MOST_LENGTH,
  operate,
  REALS,
  type Scalar,
  sizeOf,
  string,
  type Value,
  vector,
} from './values.js';

/** The type and shape of an expression. */
export interface Typed {
  type: Type;
  dimensions: Dimension[];
}

/** Where an expression stands: its scope, and the counters of the implied loops around it. */
interface Place {
  scope: Scope;
  counters?: Map<string, bigint>;
}

const MOST_DEPTH = 500;

export function literalValue(e: Expression | string | undefined): bigint | undefined {
  return typeof e === 'object' && e.kind === 'integer' ? e.value : undefined;
}

/** The number of elements along a dimension, where that is constant. */
export function constantExtent(dimension: Dimension): bigint | undefined {
  if (dimension.kind !== 'explicit') return undefined;
  const [lower, upper] = [dimension.lower ? literalValue(dimension.lower) : 1n, literalValue(dimension.upper)];
  return lower === undefined || upper === undefined ? undefined : upper < lower ? 0n : upper - lower + 1n;
}

function lowerBound(dimension: Dimension | undefined): bigint {
  return dimension?.kind === 'explicit' ? (dimension.lower ? integer(literalValue(dimension.lower)) : 1n) : beyond();
}

function countUp(first: bigint, last: bigint, step: bigint): bigint[] {
  const count = step === 0n ? beyond() : Number((last - first + step) / step);
  return count > MOST_ELEMENTS ? beyond() : Array.from({ length: count }, (_, index) => first + BigInt(index) * step);
}

/** A value as a variable of that type and shape holds it. */
function stored(value: Value, { type, dimensions }: Typed): Value {
  const length = type.base === 'character' ? literalValue(type.length) : undefined;
  if (Number(length) > MOST_LENGTH || type.base === 'real' || type.base === 'complex') beyond();
  const fit = (scalar: Scalar): Scalar =>
    length === undefined ? scalar : string(scalar).padEnd(Number(length)).slice(0, Number(length));
  if (dimensions.length === 0) return isArray(value) ? beyond() : fit(value);
  const shape = dimensions.map((dimension) => Number(integer(constantExtent(dimension))));
  const size = sizeOf(shape);
  if (
    size > MOST_ELEMENTS ||
    size * Number(length ?? 0) > MOST_LENGTH ||
    (isArray(value) && value.elements.length !== size)
  )
    beyond();
  return { shape, elements: isArray(value) ? value.elements.map(fit) : Array(size).fill(fit(value)) };
}

/** Works out constant expressions by Fortran's rules. What is beyond it throws `Unknown`. */
export class Evaluator {
  private readonly values = new Map<Declaration, Value | Unknown>();
  private depth = 0;

  constructor(
    private readonly project: Project,
    private readonly names: Names,
    private readonly typeOf: (e: Expression, scope: Scope) => Typed,
  ) {}

  /** The value of a named constant. */
  constant(declaration: Declaration): Value {
    let value = this.values.get(declaration);
    if (value === undefined) {
      // A constant that is defined by itself meets this.
      this.values.set(declaration, BEYOND);
      try {
        value = this.define(declaration);
      } catch (error) {
        if (!(error instanceof Unknown)) throw error;
        value = error;
      }
      this.values.set(declaration, value);
    }
    if (value instanceof Unknown) throw value;
    return value;
  }

  /** The elements of an integer constant array. */
  integers(declaration: Declaration): bigint[] | undefined {
    const value = attempt(() => this.constant(declaration));
    return isArray(value) ? attempt(() => value.elements.map(integer)) : undefined;
  }

  evaluate(e: Expression, scope: Scope): Value {
    return this.at(e, { scope });
  }

  private define({ variable, initializer, scope, enumerator, refusal }: Declaration): Value {
    if (enumerator && !initializer) return enumerator.previous ? integer(this.constant(enumerator.previous)) + 1n : 0n;
    if (!variable.attributes.has('parameter') || !initializer || refusal) beyond();
    return stored(this.evaluate(initializer, scope), this.typeOf({ kind: 'name', name: variable.name }, scope));
  }

  private at(e: Expression, place: Place): Value {
    if (this.depth >= MOST_DEPTH) beyond();
    this.depth++;
    try {
      return this.compute(e, place);
    } finally {
      this.depth--;
    }
  }

  private compute(e: Expression, place: Place): Value {
    switch (e.kind) {
      case 'integer':
      case 'logical':
        return e.value;
      case 'string':
        return e.bytes ?? e.value;
      case 'array': {
        // Another type would convert the elements.
        const keepsValues = !e.typeSpec || ('name' in e.typeSpec && e.typeSpec.name === 'integer');
        return keepsValues ? this.list(e.elements, [place]) : beyond();
      }
      case 'implied-do': {
        const [first, last, step = 1n] = boundsOf(e.control).map((bound) => this.at(bound, place));
        const counts = countUp(integer(first), integer(last), integer(step));
        const inner = (count: bigint): Place => ({
          ...place,
          counters: new Map(place.counters).set(e.control.counter, count),
        });
        return this.list(e.elements, counts.map(inner));
      }
      case 'unary': {
        const apply = (value: Scalar | undefined): Scalar =>
          e.operator === '!' ? value === false : e.operator === '-' ? -integer(value) : integer(value);
        return elemental(apply)(this.at(e.operand, place));
      }
      case 'binary':
        return elemental((a, b) => operate(e.operator, a, b))(this.at(e.left, place), this.at(e.right, place));
      case 'name':
      case 'call':
        return (
          place.counters?.get(e.name) ?? this.reference(e.name, e.kind === 'call' ? e.arguments : undefined, place)
        );
      case 'component':
        return this.component(e, place);
      default:
        return beyond();
    }
  }

  private list(elements: Expression[], places: Place[]): Value {
    const values: Scalar[] = [];
    for (const place of places) {
      for (const element of elements) for (const value of elementsOf(this.at(element, place))) values.push(value);
      if (values.length > MOST_ELEMENTS) beyond();
    }
    return vector(values);
  }

  /** The indices that a subscript picks along one dimension: one, or a list of them. */
  private indices(subscript: Expression, lower: bigint, extent: number, place: Place): number | number[] {
    const index = (value: Scalar): number => {
      const offset = Number(integer(value) - lower);
      return offset >= 0 && offset < extent ? offset : beyond();
    };
    if (subscript.kind !== 'range') {
      const value = this.at(subscript, place);
      return isArray(value) ? value.elements.map(index) : index(value);
    }
    const part = (e: Expression | undefined, otherwise: bigint): bigint => (e ? integer(this.at(e, place)) : otherwise);
    return countUp(
      part(subscript.lower, lower),
      part(subscript.upper, lower + BigInt(extent - 1)),
      part(subscript.step, 1n),
    ).map(index);
  }

  /** An element, a section or a substring. */
  private subscripted(value: Value, list: CallArgument[], dimensions: () => Dimension[], place: Place): Value {
    if (!isArray(value)) {
      const text = string(value);
      const picked = list[0] && this.indices(list[0].value, 1n, text.length, place);
      return Array.isArray(picked) ? picked.map((index) => text[index]).join('') : beyond();
    }
    if (list.length !== value.shape.length) beyond();
    let [offsets, stride] = [[0], 1];
    const shape: number[] = [];
    for (const [axis, { value: subscript }] of list.entries()) {
      const extent = value.shape[axis] ?? 0;
      const picked = this.indices(subscript, lowerBound(dimensions()[axis]), extent, place);
      if (Array.isArray(picked) && sizeOf(shape) * picked.length > MOST_ELEMENTS) beyond();
      if (Array.isArray(picked)) shape.push(picked.length);
      const earlier = offsets;
      offsets = [picked].flat().flatMap((index) => earlier.map((offset) => offset + index * stride));
      stride *= extent;
    }
    const elements = offsets.map((offset) => value.elements[offset] as Scalar);
    return shape.length > 0 ? { shape, elements } : (elements[0] as Scalar);
  }

  private component(e: Expression & { kind: 'component' }, place: Place): Value {
    const parent = this.at(e.parent, place);
    const value = e.name === '' ? parent : typeof parent === 'function' ? parent(e.name) : beyond();
    const dimensions = (): Dimension[] =>
      e.name ? this.typeOf({ ...e, arguments: undefined }, place.scope).dimensions : [];
    return e.arguments ? this.subscripted(value, e.arguments, dimensions, place) : value;
  }

  private structure(type: DerivedType, list: CallArgument[], place: Place): Scalar {
    const components = componentsOf(type);
    const whole: Expression = { kind: 'call', name: type.name, arguments: list };
    return (name) => {
      const position = components.findIndex((component) => component.name === name);
      const given = list.find(({ keyword }, index) => (keyword ? keyword === name : index === position))?.value;
      const { initializer, scope = place.scope } =
        (components[position] && this.project.declarationOf(components[position])) ?? {};
      const value = given ? this.at(given, place) : initializer ? this.evaluate(initializer, scope) : beyond();
      return stored(value, this.typeOf({ kind: 'component', parent: whole, name }, place.scope));
    };
  }

  private reference(name: string, list: CallArgument[] | undefined, place: Place): Value {
    const { scope } = place;
    const [meaning] = this.names.lookup(scope, name);
    if (meaning?.node === 'Foreign' && meaning.value !== undefined) return BigInt(meaning.value);
    if (meaning?.node === 'DerivedType' && meaning.name === name && list) return this.structure(meaning, list, place);
    const declaration = meaning && 'type' in meaning ? this.project.declarationOf(meaning) : undefined;
    if (declaration?.variable.attributes.has('parameter')) {
      const value = this.constant(declaration);
      return list ? this.subscripted(value, list, () => declaration.variable.dimensions, place) : value;
    }
    const isIntrinsic = !meaning || (meaning.node === 'Foreign' && meaning.guessed) || declaration?.intrinsic;
    return (isIntrinsic && list ? this.intrinsic(name, list, place) : undefined) ?? beyond();
  }

  private intrinsic(name: string, list: CallArgument[], place: Place): Value | undefined {
    const [keywords, apply] = FUNCTIONS.get(name) ?? [];
    if (apply) {
      const values: (Value | undefined)[] = [];
      for (const [position, { keyword, value }] of list.entries()) {
        values[keyword && keywords ? keywords.split(' ').indexOf(keyword) : position] = this.at(value, place);
      }
      return apply(...values);
    }
    const [first, second] = list;
    if (!first) return undefined;
    const dim = second && second.keyword !== 'kind' ? Number(integer(this.at(second.value, place))) : undefined;
    const typed = attempt(() => this.typeOf(first.value, place.scope));
    const declared = typed && attempt(() => inquire(name, typed, dim));
    if (declared !== undefined || name !== 'size') return declared;
    const value = this.at(first.value, place);
    const size = isArray(value) ? (dim === undefined ? value.elements.length : value.shape[dim - 1]) : undefined;
    return size === undefined ? undefined : BigInt(size);
  }
}

/** The functions that ask only about the type and the shape of their argument. */
function inquire(name: string, { type, dimensions }: Typed, dim: number | undefined): bigint | undefined {
  const chosen = dim === undefined ? undefined : (dimensions[dim - 1] ?? beyond());
  if (name === 'size' && dimensions.length > 0) {
    return (chosen ? [chosen] : dimensions).reduce((size, dimension) => size * integer(constantExtent(dimension)), 1n);
  }
  if (chosen?.kind === 'explicit' && name === 'ubound')
    return constantExtent(chosen) ? literalValue(chosen.upper) : undefined;
  if (chosen?.kind === 'explicit' && name === 'lbound') return lowerBound(chosen);
  if (name === 'len' && type.base === 'character') return literalValue(type.length);
  if (!('kind' in type)) return undefined;
  const kind = BigInt(type.kind);
  if (name === 'kind') return kind;
  if (type.base === 'integer') {
    if (name === 'range') return INTEGERS.find((model) => model.kind === kind)?.range;
    return name === 'bit_size' ? 8n * kind : name === 'huge' ? 2n ** (8n * kind - 1n) - 1n : undefined;
  }
  return name === 'precision' || name === 'range' || name === 'digits'
    ? REALS.find((model) => model.kind === kind)?.[name]
    : undefined;
}
