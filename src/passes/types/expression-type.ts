import { type CallArgument, type Expression, integerLiteral, operands } from '../../tree/expression.js';
import type { Dimension, Procedure, Type, Variable } from '../../tree/nodes.js';
import { boundProcedures, lineageOf } from '../../tree/parts.js';
import { printExpression, printType } from '../../tree/print.js';
import type { Scope } from '../../tree/scope.js';
import { dummyFor } from '../bodies/step.js';
import {
  INQUIRIES,
  isIntrinsicFunction,
  MAGNITUDES,
  REDUCTIONS,
  TO_INTEGER,
  TYPE_KEEPING,
} from '../names/intrinsics.js';
import type { Meaning, Names } from '../names/names.js';
import type { Typed } from './evaluate.js';
import type { NumericBase } from './kinds.js';
import { attempt, Unknown } from './unknown.js';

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
const ANY_EXTENT: Dimension = { kind: 'assumed-shape' };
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
        const type = e.typeSpec ? this.typeSpec(e.typeSpec) : elements[0]?.type;
        if (!type) throw unknownType(e);
        const isFlat = elements.every(({ dimensions }) => dimensions.length === 0);
        return {
          type,
          dimensions: [isFlat ? { kind: 'explicit', upper: integerLiteral(elements.length) } : ANY_EXTENT],
        };
      }
      case 'implied-do':
        return { type: this.of(e.elements[0] as Expression).type, dimensions: [ANY_EXTENT] };
      case 'conditional':
        return this.of(e.whenTrue);
      case 'unary':
        return this.of(e.operand);
      case 'binary':
        return this.binary(e);
      case 'name':
      case 'call':
        return this.reference(e);
      case 'component':
        return this.component(e);
      default:
        throw unknownType(e);
    }
  }

  private typeSpec(e: Expression): Type | undefined {
    if (e.kind !== 'name' && e.kind !== 'call') return undefined;
    const { name } = e;
    if (name === 'doubleprecision') return this.numeric('real', 'double');
    if (name === 'character') return TEXT;
    if (name === 'logical' || ORDER.includes(name)) return this.numeric(name as NumericBase, operands(e)[0]);
    return this.constructed(this.declarations.names.lookup(this.scope, name));
  }

  private constructed(meanings: Meaning[]): Type | undefined {
    const definition = meanings.find((meaning) => meaning.node === 'DerivedType');
    return definition && !definition.parameters ? { base: 'derived', definition, polymorphic: false } : undefined;
  }

  private component(e: Expression & { kind: 'component' }): Typed {
    const parent = this.of(e.parent);
    const { type, dimensions } = parent;
    if (e.name === '') return { type: TEXT, dimensions };
    if (type.base === 'complex' && (e.name === 're' || e.name === 'im'))
      return { type: { base: 'real', kind: type.kind }, dimensions };
    const lineage = type.base === 'derived' ? lineageOf(type.definition) : [];
    const component = lineage.flatMap(({ components }) => components).find(({ name }) => name === e.name);
    if (!component)
      return this.resultOf(
        boundProcedures(lineage, e.name).map(({ procedure }) => procedure),
        e,
      );
    const whole = this.declarations.typed(component);
    if (whole.type.base === 'procedure') return e.arguments ? this.resultOf([whole.type.interface], e) : whole;
    const own = this.subscripted(whole, e.arguments);
    return dimensions.length > 0 ? { ...own, dimensions } : own;
  }

  /** The specifics of a generic that the types of a reference's arguments do not rule out. */
  candidates({ arguments: list }: Expression & { kind: 'call' }, meanings: Meaning[]): Procedure[] {
    const describe = (work: () => Typed): string | undefined => {
      const type = attempt(work)?.type;
      return type && 'kind' in type ? `${type.base}${type.kind}` : type?.base === 'derived' ? type.base : undefined;
    };
    const given = list.map(({ value }) => describe(() => this.of(value)));
    const fits = (procedure: Procedure): boolean =>
      list.every((actual, position) => {
        const dummy = dummyFor({ procedure }, actual, position);
        const wanted = dummy && describe(() => this.declarations.typed(dummy));
        return dummy && (wanted === undefined || wanted === (given[position] ?? wanted));
      });
    return this.declarations.names.specificsOf(meanings).filter(fits);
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
    return this.of(subscript).dimensions.length > 0;
  }

  private reference(e: Expression & { kind: 'name' | 'call' }): Typed {
    const { declarations, scope } = this;
    const list = e.kind === 'call' ? e.arguments : undefined;
    const meanings = declarations.names.lookup(scope, e.name);
    const [meaning] = meanings;
    const variable = meaning && 'type' in meaning ? meaning : undefined;
    const free = !meaning || (meaning.node === 'Foreign' && meaning.guessed);
    const typed = variable && declarations.typed(variable);
    const typedOnly =
      variable?.node === 'Variable' && typed?.dimensions.length === 0 && !declarations.isExternal(variable);
    if (list && isIntrinsicFunction(e.name) && (free || typedOnly)) return this.intrinsic(e, list);
    if (list && typed?.type.base === 'procedure')
      return typed.type.implicit && !typed.type.interface.result
        ? scalar(declarations.implicitly(e.name, scope))
        : this.resultOf([typed.type.interface], e);
    if (typed) return this.subscripted(typed, list);
    if (meaning?.node === 'Foreign' && meaning.value !== undefined) return scalar(this.numeric('integer'));
    if (e.kind === 'call' && meanings.some(({ node }) => node === 'Interface' || node === 'DerivedType')) {
      const [candidates, constructed] = [this.candidates(e, meanings), this.constructed(meanings)];
      if (candidates.length > 0) return this.resultOf(candidates, e);
      if (constructed) return scalar(constructed);
      if (isIntrinsicFunction(e.name)) return this.intrinsic(e, e.arguments);
    }
    if (meaning?.node === 'Procedure') {
      if (!list) return scalar({ base: 'procedure', interface: meaning, implicit: false });
      return this.resultOf([meaning], e);
    }
    if (meaning || !/^[a-z]\w*$/.test(e.name)) throw unknownType(e);
    return scalar(declarations.implicitly(e.name, scope));
  }

  /** What a reference gives, if that is the same whichever of the procedures it reaches. */
  private resultOf(procedures: Procedure[], e: Expression): Typed {
    const results = procedures.map(({ result, prefixes }): Typed => {
      if (!result) throw unknownType(e);
      const { type, dimensions } = this.declarations.typed(result);
      const shapes = prefixes.has('elemental')
        ? operands(e).map((operand) => this.of(operand as Expression).dimensions)
        : [];
      const shape = shapes.find((each) => each.length > 0) ?? dimensions.map(() => ANY_EXTENT);
      return { type: type.base === 'character' ? TEXT : type, dimensions: shape };
    });
    const distinct = new Set(results.map(({ type, dimensions }) => `${printType(type)} ${dimensions.length}`));
    if (distinct.size !== 1) throw unknownType(e);
    return results[0] as Typed;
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
    if (/^(?:any|all|parity)$/.test(name) && list.length === 1) return scalar(first.type);
    if (name === 'count' && list.length === 1) return scalar(this.numeric('integer'));
    if (/^(?:btest|isnan|l[gl][et]|ieee_is_\w+)$/.test(name)) return like(this.numeric('logical'));
    if (name === 'cshift' || name === 'eoshift') return like(first.type);
    if (name === 'transpose') return { type: first.type, dimensions: first.dimensions.toReversed() };
    if (name === 'pack') return { type: first.type, dimensions: [ANY_EXTENT] };
    const second = list[1] && this.of(list[1].value);
    const product = second && promoted(first.type, second.type);
    if (name === 'dot_product' && product) return scalar(product);
    if (name === 'matmul' && second && product)
      return { type: product, dimensions: [...first.dimensions.slice(0, -1), ...second.dimensions.slice(1)] };
    if (/^(?:trim|adjust[lr]|a?char|repeat)$/.test(name)) return like(TEXT);
    throw unknownType(e);
  }
}
