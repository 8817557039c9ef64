import type { Scope } from '../parse/scope.js';
import { type CallArgument, type Expression, integerLiteral } from '../tree/expression.js';
import type { DerivedType, Dimension, Type, Variable } from '../tree/nodes.js';
import { printExpression } from '../tree/print.js';
import type { Typed } from './evaluate.js';
import { INQUIRIES, isIntrinsicFunction, MAGNITUDES, REDUCTIONS, TO_INTEGER, TYPE_KEEPING } from './intrinsics.js';
import type { NumericBase } from './kinds.js';
import type { Names } from './names.js';
import { Unknown } from './probe.js';

/** What typing an expression needs from the declarations around it. */
export interface Declarations {
  names: Names;
  typed(variable: Variable): Typed;
  implicitly(name: string, scope: Scope): Type;
  numeric(base: NumericBase, kind: Expression | 'double' | undefined, scope: Scope): Type;
  isExternal(variable: Variable): boolean;
}

const scalar = (type: Type): Typed => ({ type, dimensions: [] });
const ORDER = ['integer', 'real', 'complex'];
const TEXT: Type = { base: 'character', kind: 1, length: 'assumed' };

function unknownType(e: Expression): Unknown {
  return new Unknown(`the type of '${printExpression(e)}' is not known`);
}

/** The type of a sum or a product. */
function promoted(a: Type, b: Type): Type | undefined {
  if (!('kind' in a && 'kind' in b && ORDER.includes(a.base) && ORDER.includes(b.base))) return undefined;
  const [low, high] = ORDER.indexOf(a.base) <= ORDER.indexOf(b.base) ? [a, b] : [b, a];
  return low.base === 'integer' && high.base !== 'integer' ? high : { ...high, kind: Math.max(a.kind, b.kind) };
}

function findComponent(start: DerivedType, name: string): Variable | undefined {
  const seen = new Set<DerivedType>();
  for (let type: DerivedType | undefined = start; type && !seen.has(type); type = type.parent) {
    seen.add(type);
    const component = type.components.find((candidate) => candidate.name === name);
    if (component) return component;
  }
  return undefined;
}

/** Fortran's rules for the type and shape of an expression in one scope. A shape that is not evident is `:`. */
export class ExpressionTyper {
  constructor(
    private readonly declarations: Declarations,
    private readonly scope: Scope,
  ) {}

  private numeric(base: NumericBase, kind?: Expression | 'double'): Type {
    return this.declarations.numeric(base, kind, this.scope);
  }

  of(e: Expression): Typed {
    switch (e.kind) {
      case 'integer':
      case 'logical':
        return scalar(this.numeric(e.kind, e.typeKind));
      case 'real':
        if (e.text.includes('q')) return scalar(this.numeric('real', integerLiteral(16)));
        return scalar(this.numeric('real', e.text.includes('d') ? 'double' : e.typeKind));
      case 'string':
        if (e.typeKind) throw unknownType(e);
        return scalar({ base: 'character', kind: 1, length: integerLiteral(e.value.length) });
      case 'complex': {
        const parts = promoted(this.of(e.re).type, this.of(e.im).type);
        return scalar(parts?.base === 'real' ? { base: 'complex', kind: parts.kind } : this.numeric('complex'));
      }
      case 'array': {
        const elements = e.elements.map((element) => this.of(element));
        if (!elements[0]) throw unknownType(e);
        const flat = elements.every(({ dimensions }) => dimensions.length === 0);
        const dimension: Dimension = flat
          ? { kind: 'explicit', upper: integerLiteral(elements.length) }
          : { kind: 'assumed-shape' };
        return { type: elements[0].type, dimensions: [dimension] };
      }
      case 'unary':
        return this.of(e.operand);
      case 'binary':
        return this.binary(e);
      case 'name':
      case 'call':
        return this.reference(e);
      case 'component': {
        const parent = this.of(e.parent);
        if (e.name === '') return { ...parent, type: TEXT };
        const component = parent.type.base === 'derived' ? findComponent(parent.type.definition, e.name) : undefined;
        if (!component) throw unknownType(e);
        const own = this.subscripted(this.declarations.typed(component), e.arguments);
        if (own.type.base === 'procedure') throw unknownType(e);
        return parent.dimensions.length > 0 ? { ...own, dimensions: parent.dimensions } : own;
      }
      default:
        throw unknownType(e);
    }
  }

  private binary(e: Expression & { kind: 'binary' }): Typed {
    const [left, right] = [this.of(e.left), this.of(e.right)];
    const dimensions = left.dimensions.length > 0 ? left.dimensions : right.dimensions;
    if (!('kind' in left.type && 'kind' in right.type)) throw unknownType(e);
    if (e.operator === '//') return { type: TEXT, dimensions };
    if (left.type.base === 'logical')
      return { type: { base: 'logical', kind: Math.max(left.type.kind, right.type.kind) }, dimensions };
    const type = /^[-+*/]/.test(e.operator) ? promoted(left.type, right.type) : this.numeric('logical');
    if (!type) throw unknownType(e);
    return { type, dimensions };
  }

  private subscripted(whole: Typed, list: CallArgument[] | undefined): Typed {
    if (!list) return whole;
    if (whole.dimensions.length === 0) return scalar(whole.type.base === 'character' ? TEXT : whole.type);
    const dimensions = list.flatMap(({ value }, index): Dimension[] => {
      if (value.kind !== 'range') return this.isArray(value) ? [{ kind: 'assumed-shape' }] : [];
      const declared = whole.dimensions[index];
      const bounded = declared?.kind === 'explicit' ? declared : undefined;
      const upper = value.upper ?? bounded?.upper;
      if (value.step || !upper || !(value.lower || bounded)) return [{ kind: 'assumed-shape' }];
      return [{ kind: 'explicit', lower: value.lower ?? bounded?.lower, upper }];
    });
    return { type: whole.type, dimensions };
  }

  private isArray(subscript: Expression): boolean {
    const isCounter = subscript.kind === 'name' && this.scope.constructNames.has(subscript.name);
    return !isCounter && this.of(subscript).dimensions.length > 0;
  }

  private reference(e: Expression & { kind: 'name' | 'call' }): Typed {
    const { declarations, scope } = this;
    const list = e.kind === 'call' ? e.arguments : undefined;
    if (scope.constructNames.has(e.name)) throw unknownType(e);
    const [meaning] = declarations.names.lookup(scope, e.name);
    const variable = meaning && 'type' in meaning ? meaning : undefined;
    const free = !meaning || (meaning.node === 'Foreign' && meaning.guessed);
    const typed = variable && declarations.typed(variable);
    const typedOnly =
      variable?.node === 'Variable' && typed?.dimensions.length === 0 && !declarations.isExternal(variable);
    if (list && isIntrinsicFunction(e.name) && (free || typedOnly)) return this.intrinsic(e, list);
    if (list && typed?.type.base === 'procedure') return this.resultOf(typed.type.interface.result, e);
    if (typed) return this.subscripted(typed, list);
    if (meaning?.node === 'Foreign' && meaning.value !== undefined) return scalar(this.numeric('integer'));
    if (meaning?.node === 'Procedure') {
      if (!list) return scalar({ base: 'procedure', interface: meaning, implicit: false });
      if (meaning.prefixes.has('elemental') && list.some(({ value }) => this.isArray(value))) throw unknownType(e);
      return this.resultOf(meaning.result, e);
    }
    if (meaning) throw unknownType(e);
    return scalar(declarations.implicitly(e.name, scope));
  }

  private resultOf(result: Variable | undefined, e: Expression): Typed {
    if (!result) throw unknownType(e);
    const { type, dimensions } = this.declarations.typed(result);
    return {
      type: type.base === 'character' ? TEXT : type,
      dimensions: dimensions.map(() => ({ kind: 'assumed-shape' })),
    };
  }

  private intrinsic(e: Expression & { name: string }, list: CallArgument[]): Typed {
    const { name } = e;
    const kindAt = (position: number): Expression | undefined =>
      (list.find(({ keyword }) => keyword === 'kind') ?? (list[position]?.keyword ? undefined : list[position]))?.value;
    if (/^(?:present|allocated|associated)$/.test(name)) return scalar(this.numeric('logical'));
    if (/^(?:size|len|kind|selected_\w+)$/.test(name))
      return scalar(this.numeric('integer', kindAt(name === 'len' ? 1 : 2)));
    if (!list[0]) throw unknownType(e);
    const first = this.of(list[0].value);
    const like = (type: Type): Typed => ({ type, dimensions: first.dimensions });
    const complexKind = first.type.base === 'complex' ? first.type.kind : undefined;
    if (TYPE_KEEPING.has(name)) {
      const all = list.slice(0, name === 'merge' ? 2 : undefined).map(({ value }) => this.of(value));
      const widest = all.reduce(
        (type, other) => (/^m(?:ax|in)$/.test(name) && promoted(type, other.type)) || type,
        first.type,
      );
      return { type: widest, dimensions: all.find(({ dimensions }) => dimensions.length > 0)?.dimensions ?? [] };
    }
    if (MAGNITUDES.has(name)) return like(complexKind ? { base: 'real', kind: complexKind } : first.type);
    if (TO_INTEGER.has(name))
      return like(this.numeric('integer', kindAt(/^(?:index|scan|verify)$/.test(name) ? 3 : 1)));
    if (REDUCTIONS.has(name) && list.length === 1) return scalar(first.type);
    if (INQUIRIES.has(name) && !/bound|shape|sizeof/.test(name)) return scalar(this.numeric('integer'));
    if (/^(?:dble|dfloat|dprod)$/.test(name)) return like(this.numeric('real', 'double'));
    if (name === 'real' && complexKind && !kindAt(1)) return like({ base: 'real', kind: complexKind });
    if (/^(?:real|float|sngl)$/.test(name)) return like(this.numeric('real', kindAt(1)));
    if (name === 'cmplx' || name === 'dcmplx')
      return like(this.numeric('complex', name === 'cmplx' ? kindAt(2) : 'double'));
    if (/^(?:trim|adjust[lr]|a?char|repeat)$/.test(name)) return like(TEXT);
    throw unknownType(e);
  }
}
