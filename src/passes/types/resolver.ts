import { asFortran, type Expression, integerLiteral, type SignatureExpression } from '../../tree/expression.js';
import { named, newProcedure, newVariable } from '../../tree/new-nodes.js';
import type { DerivedType, Dimension, Type, Variable } from '../../tree/nodes.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import type { WrittenType } from '../../tree/written.js';
import type { Foreign, Names } from '../names/names.js';
import type { Project } from '../project.js';
import { isOrdinaryFortran, resolveInC } from '../signatures/expression.js';
import { Evaluator, literalValue, type Typed } from './evaluate.js';
import { type Declarations, ExpressionTyper } from './expression-type.js';
import { Folder } from './fold.js';
import { implicitType, isValidKind, type Kinds, type NumericBase } from './kinds.js';
import { mpiHandle } from './mpi.js';
import { Instances } from './parameterised.js';
import type { Prober } from './probe.js';
import { attempt, Unknown } from './unknown.js';

const MOST_DEPTH = 100;

/** Works out the type and the shape of each declaration when it is first needed, since they refer to one another. */
export class Resolver implements Declarations {
  readonly evaluator: Evaluator;
  readonly folder: Folder;
  readonly instances: Instances;
  /** For a type that is defined more than once, the definition that stands for all. */
  readonly sameTypes = new Map<DerivedType, DerivedType>();
  private readonly compiledTypes = new Map<string, DerivedType>();
  private readonly started = new Set<Declaration>();
  private depth = 0;

  constructor(
    private readonly project: Project,
    readonly names: Names,
    private readonly prober: Prober,
    private readonly kinds: Record<'fixed' | 'free', Kinds>,
  ) {
    const typeOf = (e: Expression, scope: Scope): Typed => this.typeOf(e, scope);
    this.evaluator = new Evaluator(project, names, typeOf);
    this.folder = new Folder(project, names, this.evaluator, prober, (scope) => new ExpressionTyper(this, scope));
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
    const written = implicitType(scope, name);
    if (!written) throw new Unknown(`'${name}' has no type, and 'implicit none' gives it none`);
    return this.type(written, scope);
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
    return Number(this.prober.valueOf({ kind: 'unparsed', text: 'kind(1d0)' }, scope));
  }

  private compiledType({ name, modules }: Foreign, written: string, scope: Scope): DerivedType | undefined {
    // All are asked, so that their questions go to the compiler together.
    const [module] = modules.length === 1 ? modules : modules.filter((each) => this.prober.offers(each, name));
    if (!module || module.startsWith('iso_')) return undefined;
    const type = this.compiledTypes.get(`${module} ${name}`) ?? {
      node: 'DerivedType',
      ...named(written.toLowerCase() === name ? written : name, scope.location),
      access: 'public',
      abstract: true,
      components: [],
      bindings: [],
      finalizers: [],
      compiledModule: module,
    };
    this.compiledTypes.set(`${module} ${name}`, type);
    return type;
  }

  private named({ base, name: written = '', parameters }: WrittenType, scope: Scope): Type {
    if (written === '*') return { base: base === 'class' ? 'unlimited' : 'assumed' };
    const name = written.toLowerCase();
    const meanings = this.names.lookup(scope, name);
    const definition = meanings.find((meaning) => meaning.node === 'DerivedType');
    if (definition?.parameters) return this.instances.typeOf(definition, parameters, base === 'class', scope);
    if (definition)
      return {
        base: 'derived',
        definition: this.sameTypes.get(definition) ?? definition,
        polymorphic: base === 'class',
      };
    const foreign = meanings.find((meaning) => meaning.node === 'Foreign');
    const original = foreign?.name ?? (scope.origin === 'signature' ? name : '');
    if (original === 'c_ptr' || original === 'c_funptr') return { base: 'address', name: original };
    const compiled = foreign && !parameters ? this.compiledType(foreign, written, scope) : undefined;
    const handle = (compiled || !foreign) && mpiHandle(this.prober, original, compiled?.compiledModule);
    if (handle) return handle;
    if (compiled) Object.assign(compiled, base === 'class' ? { extensible: true } : { abstract: false });
    if (compiled) return { base: 'derived', definition: compiled, polymorphic: base === 'class' };
    const origin =
      foreign && `comes from the module '${foreign.modules.join("' or '")}', which is not among the sources`;
    throw new Unknown(`its type '${name}' ${origin ?? 'is not defined'}`);
  }

  /** `mayBeC` holds for what a signature or a directive says of a procedure's variables. */
  type(written: WrittenType, scope: Scope, mayBeC = false): Type {
    const { base, length = integerLiteral(1), bytes } = written;
    if (base === 'type' || base === 'class' || base === 'procedure') return this.named(written, scope);
    if (base === 'character') {
      const kind = written.kind ? Number(this.folder.integer(written.kind, scope)) : 1;
      if (!isValidKind(base, kind)) throw new Unknown(`there is no character of kind ${kind}`);
      if (typeof length === 'string') return { base, kind, length };
      const isAssumed = length.kind === 'signature' && length.text === '-1';
      return { base, kind, length: isAssumed ? 'assumed' : this.bound(length, scope, mayBeC) };
    }
    if (!bytes) return this.numeric(base, written.double ? 'double' : written.kind, scope);
    return this.numeric(
      base,
      integerLiteral(this.folder.integer(bytes, scope) / (base === 'complex' ? 2n : 1n)),
      scope,
    );
  }

  /** An expression of a signature or a directive, as C. */
  inC(e: SignatureExpression, scope: Scope): SignatureExpression {
    return resolveInC(e, scope, (name) => {
      const variable = this.names.variable(scope, name);
      const declaration = variable?.attributes.has('parameter') ? this.project.declarationOf(variable) : undefined;
      if (!declaration || declaration.shape) return undefined;
      const value = attempt(() => this.evaluator.constant(declaration));
      if (typeof value === 'bigint' || typeof value === 'boolean') return integerLiteral(BigInt(value));
      return typeof value === 'string' ? { kind: 'string', value } : declaration.initializer;
    });
  }

  private bound(e: Expression, scope: Scope, mayBeC: boolean): Expression {
    const isC = e.kind === 'signature' && mayBeC && !isOrdinaryFortran(asFortran(e), scope, this.names);
    return isC ? this.inC(e, scope) : this.folder.specification(asFortran(e), scope);
  }

  private dimension(written: Dimension, scope: Scope, mayBeC: boolean): Dimension {
    if (written.kind === 'assumed-rank') return written;
    const lower = written.lower && this.bound(written.lower, scope, mayBeC);
    const from = lower && literalValue(lower) !== 1n ? { lower } : {};
    if (written.kind !== 'explicit') return { kind: written.kind, ...from };
    return { kind: 'explicit', ...from, upper: this.bound(written.upper, scope, mayBeC) };
  }

  /** The type of a procedure argument or pointer, if that is what is declared. An implicit interface starts empty. */
  private procedureType({ variable, scope, type, external }: Declaration): Type | undefined {
    const body =
      scope.declarations.get(variable.name)?.variable === variable ? scope.procedures.get(variable.name) : undefined;
    if (body) return { base: 'procedure', interface: body, implicit: false };
    if (type?.base !== 'procedure' && !external) return undefined;
    const name = type?.base === 'procedure' ? type.name : undefined;
    const declared = name ? this.names.procedure(scope, name.toLowerCase()) : undefined;
    if (declared) return { base: 'procedure', interface: declared, implicit: false };
    const result = type?.base === 'procedure' ? type.result : type;
    if (name) {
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
  private completeConstant({ variable, initializer, scope }: Declaration): void {
    if (!initializer) return;
    const inquire = (name: string, ...more: Expression[]): Expression => {
      const list = [initializer, ...more].map((value) => ({ value }));
      return integerLiteral(this.folder.integer({ kind: 'call', name, arguments: list }, scope));
    };
    const { type } = variable;
    if (type.base === 'character' && type.length === 'assumed') {
      const value = attempt(() => this.evaluator.evaluate(initializer, scope));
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
    const { variable, scope, type, shape = [], enumerator, selector } = declaration;
    if (selector && scope.host) {
      const selected = this.typeOf(selector, scope.host);
      variable.type = type ? this.type(type, scope.host) : selected.type;
      variable.dimensions = declaration.shape ?? selected.dimensions;
      return;
    }
    const mayBeC = declaration.directedAt !== undefined;
    // Until the bounds are known, and for good if they never are, the rank is right.
    variable.dimensions = shape.map(() => ({ kind: 'assumed-shape' }));
    const bounds = (): Dimension[] => shape.map((written) => this.dimension(written, scope, mayBeC));
    try {
      variable.type = enumerator
        ? { base: 'integer', kind: 4 }
        : (this.procedureType(declaration) ??
          (type ? this.type(type, scope, mayBeC) : this.implicitly(variable.name, scope)));
    } catch (error) {
      variable.dimensions = attempt(bounds) ?? variable.dimensions;
      throw error;
    }
    if (shape.length > 1 && shape.some(({ kind }) => kind === 'assumed-rank'))
      throw new Unknown("its shape has '..' beside other dimensions");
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
