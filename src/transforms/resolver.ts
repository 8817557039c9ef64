import { type TypeSyntax, takeType } from '../parse/declaration.js';
import { parseExpression } from '../parse/expression.js';
import type { Declaration, Scope } from '../parse/scope.js';
import { splitOutside } from '../parse/text.js';
import type { Form } from '../source/form.js';
import { type Expression, integerLiteral, type SignatureExpression } from '../tree/expression.js';
import { named, newProcedure, newVariable } from '../tree/new-nodes.js';
import type { DerivedType, Dimension, Type, Variable } from '../tree/nodes.js';
import { Evaluator, literalValue, type Typed } from './evaluate.js';
import { type Declarations, ExpressionTyper } from './expression-type.js';
import { Folder } from './fold.js';
import { isIntrinsicFunction } from './intrinsics.js';
import { isValidKind, type Kinds, type NumericBase } from './kinds.js';
import type { Foreign, Names } from './names.js';
import { Instances } from './parameterised.js';
import { attempt, implicitType, type Prober, Unknown } from './probe.js';
import type { Project } from './project.js';
import { isOrdinaryFortran, signatureExpression } from './signature-expression.js';

const MOST_DEPTH = 100;

/** Works out the type and the shape of each declaration when it is first needed, since they refer to one another. */
export class Resolver implements Declarations {
  readonly evaluator: Evaluator;
  readonly folder: Folder;
  readonly instances: Instances;
  private readonly compiledTypes = new Map<string, DerivedType>();
  private readonly started = new Set<Declaration>();
  private depth = 0;

  constructor(
    private readonly project: Project,
    readonly names: Names,
    private readonly prober: Prober,
    private readonly kinds: Record<Form, Kinds>,
  ) {
    const typeOf = (e: Expression, scope: Scope): Typed => this.typeOf(e, scope);
    this.evaluator = new Evaluator(project, names, typeOf);
    this.folder = new Folder(project, names, this.evaluator, prober, typeOf);
    this.instances = new Instances(project, this);
  }

  typeOf(e: Expression, scope: Scope): Typed {
    return new ExpressionTyper(this, scope).of(e);
  }

  typed(variable: Variable): Typed {
    const declaration = this.project.declarationOf(variable);
    if (declaration) this.resolve(declaration);
    if (variable.type.base === 'unknown')
      throw new Unknown(variable.problem ?? `'${variable.name}' is defined by itself`);
    return variable;
  }

  isExternal(variable: Variable): boolean {
    return this.project.declarationOf(variable)?.external ?? false;
  }

  implicitly(name: string, scope: Scope): Type {
    const syntax = implicitType(scope, name);
    if (!syntax) throw new Unknown(`'${name}' has no type, and 'implicit none' gives it none`);
    return this.type(syntax, scope);
  }

  numeric(base: NumericBase, kind: Expression | 'double' | undefined, scope: Scope): Type {
    const kinds = this.kinds[scope.origin === 'fixed' ? 'fixed' : 'free'];
    if (kind === undefined) return { base, kind: kinds.defaultOf(base) };
    if (kind === 'double') return { base, kind: kinds.double ?? this.askDouble(scope) };
    const value = Number(this.folder.integer(kind, scope));
    // A signature marks an unsigned integer by a negative kind.
    const unsigned = base === 'integer' && value < 0 && (kind.kind === 'integer' || kind.kind === 'unary');
    if (!isValidKind(base, unsigned ? -value : value)) throw new Unknown(`there is no ${base} of kind ${value}`);
    return unsigned ? { base, kind: -value, unsigned } : { base, kind: kinds.promote(base, value) };
  }

  private askDouble(scope: Scope): number {
    return Number(this.folder.integer({ kind: 'unparsed', text: 'kind(1d0)' }, scope));
  }

  private compiledType({ name, modules }: Foreign, written: string, scope: Scope): DerivedType | undefined {
    // All are asked, so that their questions go to the compiler together.
    const [module] = modules.length === 1 ? modules : modules.filter((each) => this.prober.offers(each, name));
    if (!module || module.startsWith('iso_')) return undefined;
    const type = this.compiledTypes.get(`${module} ${name}`) ?? {
      node: 'DerivedType',
      ...named(written.toLowerCase() === name ? written : name, scope.first.location),
      access: 'public',
      abstract: false,
      components: [],
      bindings: [],
      finalizers: [],
      compiledModule: module,
    };
    this.compiledTypes.set(`${module} ${name}`, type);
    return type;
  }

  private named({ base, name: written = '' }: TypeSyntax, scope: Scope): Type {
    if (written === '*') return { base: base === 'class' ? 'unlimited' : 'assumed' };
    const name = written.toLowerCase().replace(/\(.*/, '');
    const meanings = this.names.lookup(scope, name);
    const definition = meanings.find((meaning) => meaning.node === 'DerivedType');
    if (definition?.parameters)
      return this.instances.typeOf(definition, /\((.*)\)/.exec(written)?.[1] ?? '', base === 'class', scope);
    if (definition) return { base: 'derived', definition, polymorphic: base === 'class' };
    const foreign = meanings.find((meaning) => meaning.node === 'Foreign');
    const original = foreign?.name ?? (scope.origin === 'signature' ? name : '');
    if (original === 'c_ptr' || original === 'c_funptr') return { base: 'address', name: original };
    const compiled = foreign && !written.includes('(') ? this.compiledType(foreign, written, scope) : undefined;
    if (compiled) return { base: 'derived', definition: compiled, polymorphic: base === 'class' };
    const origin =
      foreign && `comes from the module '${foreign.modules.join("' or '")}', which is not among the sources`;
    throw new Unknown(`its type '${name}' ${origin ?? 'is not defined'}`);
  }

  type(syntax: TypeSyntax, scope: Scope, steered = false): Type {
    const { base, length = '1' } = syntax;
    if (base === 'type' || base === 'class' || base === 'procedure') return this.named(syntax, scope);
    if (base === 'character') {
      const kind = syntax.kind ? Number(this.folder.integer(parseExpression(syntax.kind), scope)) : 1;
      if (!isValidKind(base, kind)) throw new Unknown(`there is no character of kind ${kind}`);
      const assumed = length === '*' || (steered && length === '-1');
      return {
        base,
        kind,
        length: assumed ? 'assumed' : length === ':' ? 'deferred' : this.bound(length, scope, steered),
      };
    }
    if (syntax.bytes !== undefined) {
      if (!Number.isSafeInteger(syntax.bytes)) throw new Unknown(`the width of '${syntax.text}' is not a number`);
      return this.numeric(
        base,
        integerLiteral(base === 'complex' ? Math.trunc(syntax.bytes / 2) : syntax.bytes),
        scope,
      );
    }
    return this.numeric(base, syntax.double ? 'double' : syntax.kind ? parseExpression(syntax.kind) : undefined, scope);
  }

  /** An expression of a signature or a directive. */
  steering(text: string, scope: Scope): SignatureExpression {
    return signatureExpression(text, scope, (name) => {
      const variable = this.names.variable(scope, name);
      const declaration = variable?.attributes.has('parameter') ? this.project.declarationOf(variable) : undefined;
      if (!declaration || declaration.shape) return undefined;
      const value = attempt(() => this.evaluator.constant(declaration));
      if (typeof value === 'bigint') return value < 0n ? `(${value})` : String(value);
      if (typeof value === 'string') return JSON.stringify(value);
      if (typeof value === 'boolean') return String(Number(value));
      return `(${declaration.initializer?.replace(/([\d.])_\w+/g, '$1').replace(/([\d.])d(?=[-+\d])/gi, '$1e')})`;
    });
  }

  private bound(text: string, scope: Scope, steered: boolean): Expression {
    const e = parseExpression(text);
    if (steered && !isOrdinaryFortran(e, scope, this.names, isIntrinsicFunction)) return this.steering(text, scope);
    return this.folder.specification(e, scope);
  }

  private dimension(text: string, scope: Scope, steered: boolean): Dimension {
    if (text === '..') return { kind: 'assumed-rank' };
    const [first = '', second] = steered && text.includes('?') ? [text] : splitOutside(text, ':');
    const lower = second !== undefined && first !== '' ? this.bound(first, scope, steered) : undefined;
    const from = lower && literalValue(lower) !== 1n ? { lower } : {};
    const upper = second ?? first;
    if (upper === '') return { kind: 'assumed-shape', ...from };
    return upper === '*'
      ? { kind: 'assumed-size', ...from }
      : { kind: 'explicit', ...from, upper: this.bound(upper, scope, steered) };
  }

  /** The type of a procedure argument or pointer, if that is what is declared. An implicit interface starts empty. */
  private procedureType({ variable, scope, type, external }: Declaration): Type | undefined {
    const body =
      scope.declarations.get(variable.name)?.variable === variable ? scope.procedures.get(variable.name) : undefined;
    if (body) return { base: 'procedure', interface: body, implicit: false };
    if (type?.base !== 'procedure' && !external) return undefined;
    const name = type?.base === 'procedure' ? (type.name ?? '') : undefined;
    const declared = name ? this.names.procedure(scope, name.toLowerCase()) : undefined;
    if (declared) return { base: 'procedure', interface: declared, implicit: false };
    const result = name === undefined ? type : takeType(name)?.rest === '' ? takeType(name)?.type : undefined;
    if (name && !result) {
      const model = this.names.variable(scope, name.toLowerCase());
      if (model && this.typed(model).type.base === 'procedure') return model.type;
      throw new Unknown(`its interface '${name}' is not among the sources`);
    }
    const procedure = newProcedure(variable.declaredName, variable.location);
    if (result)
      procedure.result = { ...newVariable(variable.declaredName, variable.location), type: this.type(result, scope) };
    return { base: 'procedure', interface: procedure, implicit: true };
  }

  /** A constant takes what its declaration leaves open from its value. */
  private completeConstant({ variable, initializer = '', scope }: Declaration): void {
    const inquire = (name: string, ...more: Expression[]): Expression => {
      const list = [parseExpression(initializer), ...more].map((value) => ({ value }));
      return integerLiteral(this.folder.integer({ kind: 'call', name, arguments: list }, scope));
    };
    const { type } = variable;
    if (type.base === 'character' && type.length === 'assumed') {
      const value = attempt(() => this.evaluator.evaluate(parseExpression(initializer), scope));
      // Fortran tells the length when the constant is read, so it need not be known here.
      const length = typeof value === 'string' ? integerLiteral(value.length) : attempt(() => inquire('len'));
      variable.type = { ...type, length: length ?? 'assumed' };
    }
    variable.dimensions = variable.dimensions.map((dimension, index) => {
      if (dimension.kind !== 'assumed-size') return dimension;
      const extent = literalValue(inquire('size', integerLiteral(index + 1))) ?? 0n;
      return {
        ...dimension,
        kind: 'explicit',
        upper: integerLiteral(extent + (literalValue(dimension.lower) ?? 1n) - 1n),
      };
    });
  }

  private define(declaration: Declaration): void {
    const { variable, scope, type, shape = [], enumerator } = declaration;
    const steered = declaration.steered !== undefined;
    // Until the bounds are known, and for good if they never are, the rank is right.
    variable.dimensions = shape.map(() => ({ kind: 'assumed-shape' }));
    const bounds = (): Dimension[] => shape.map((text) => this.dimension(text, scope, steered));
    try {
      variable.type = enumerator
        ? { base: 'integer', kind: 4 }
        : (this.procedureType(declaration) ??
          (type ? this.type(type, scope, steered) : this.implicitly(variable.name, scope)));
    } catch (error) {
      variable.dimensions = attempt(bounds) ?? variable.dimensions;
      throw error;
    }
    if (shape.length > 1 && shape.includes('..')) throw new Unknown("its shape has '..' beside other dimensions");
    variable.dimensions = bounds();
    if (variable.attributes.has('parameter')) this.completeConstant(declaration);
  }

  /** Sets the variable's type and dimensions, or its problem. */
  resolve(declaration: Declaration): void {
    if (this.started.has(declaration)) return;
    if (this.depth >= MOST_DEPTH) throw new Unknown('it depends on too long a chain of other declarations');
    this.started.add(declaration);
    const { variable } = declaration;
    variable.type = { base: 'unknown' };
    if (variable.problem) variable.problem = undefined;
    this.depth++;
    try {
      this.define(declaration);
    } catch (error) {
      if (!(error instanceof Unknown)) throw error;
      variable.problem = error.reason;
    } finally {
      this.depth--;
    }
    if (declaration.refusal) variable.problem = declaration.refusal;
  }
}
