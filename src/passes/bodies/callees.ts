import type { CallArgument, Expression } from '../../tree/expression.js';
import type { Procedure, Type, Variable } from '../../tree/nodes.js';
import { componentsOf } from '../../tree/parts.js';
import type { Scope } from '../../tree/scope.js';
import { Graph } from '../graph.js';
import { isIntrinsic } from '../names/intrinsics.js';
import type { Names } from '../names/names.js';
import type { Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';
import type { Target } from './step.js';

/** What `name(...)` is. A `procedure` with no targets is one that the sources do not have. */
export type Callee =
  | { kind: 'data' | 'intrinsic' | 'constructor' }
  | { kind: 'procedure'; targets: Target[]; variable?: Variable; external?: boolean };

/** Tells arrays from functions, and finds the procedures that a call may reach. */
export class Callees {
  private readonly bound = new Map<string, Target[]>();
  private readonly genericBindings = new Graph<string>();
  /** The names of components that are procedure pointers. */
  private readonly pointers = new Set<string>();
  private readonly statementFunctions = new Graph<Scope, string>();

  constructor(
    private readonly project: Project,
    private readonly names: Names,
    private readonly resolver: Resolver,
    /** The externals that JavaScript supplies. */
    private readonly supplied: string[],
  ) {
    for (const { type } of project.scopes.flatMap((scope) => [...scope.types.values()])) {
      for (const { name, procedure, pass, specifics = [] } of type.bindings) {
        if (procedure) this.bound.set(name, [...(this.bound.get(name) ?? []), this.target(procedure, pass)]);
        for (const specific of specifics) this.genericBindings.add(name, specific);
      }
      for (const component of type.components)
        if (component.type.base === 'procedure') this.pointers.add(component.name);
    }
  }

  private target(declared: Procedure, pass?: string): Target {
    const procedure = this.project.definitions.get(declared) ?? declared;
    return { procedure, pass };
  }

  private external(name: string): Callee {
    const procedure = this.project.externals.get(name);
    return { kind: 'procedure', targets: procedure ? [{ procedure }] : [], external: true };
  }

  /** For `object%name(...)`. The object's dynamic type is open, so every binding of that name counts. */
  ofComponent(e: Expression & { kind: 'component' }, scope: Scope, isStatement: boolean): Callee {
    const { name } = e;
    const targets = [...this.genericBindings.reach([name])].flatMap((binding) => this.bound.get(binding) ?? []);
    // One type's array may have the name of another's binding.
    const component = targets.length > 0 || this.pointers.has(name) ? this.innermost(e, scope) : undefined;
    if (component && component.type.base !== 'procedure' && !isStatement) return { kind: 'data' };
    if (this.pointers.has(name)) return { kind: 'procedure', targets: [] };
    return targets.length > 0 || isStatement ? { kind: 'procedure', targets } : { kind: 'data' };
  }

  /** The variable or the last component that a designator names. */
  innermost(e: Expression, scope: Scope): Variable | undefined {
    if (e.kind === 'name' || e.kind === 'call') return this.names.variable(scope, e.name);
    if (e.kind !== 'component') return undefined;
    const type = attempt(() => this.resolver.typeOf(e.parent, scope))?.type;
    return type?.base === 'derived' ? componentsOf(type.definition).find(({ name }) => name === e.name) : undefined;
  }

  typeOf(variable: Variable): Type | undefined {
    return attempt(() => this.resolver.typed(variable))?.type;
  }

  /** Whether `name(...) = ` defines a function, since there is no such array. From here on it is no external. */
  definesStatementFunction({ name, arguments: list }: Expression & { kind: 'call' }, scope: Scope): boolean {
    if (this.of(name, list, scope, false).kind === 'data') return false;
    this.statementFunctions.add(scope.unit, name);
    return true;
  }

  funptr(e: Expression, scope: Scope): Variable | undefined {
    const variable = this.innermost(e, scope);
    const declaration = variable && this.project.declarationOf(variable);
    if (declaration?.type?.base !== 'type') return undefined;
    this.resolver.resolve(declaration);
    return variable?.type.base === 'address' && variable.type.name === 'c_funptr' ? variable : undefined;
  }

  private ofVariable(variable: Variable, list: CallArgument[], mayBeIntrinsic: boolean): Callee {
    const declaration = this.project.declarationOf(variable);
    if (!declaration || declaration.shape || declaration.selector || list[0]?.value.kind === 'range')
      return { kind: 'data' };
    const { external, intrinsic, scope, type } = declaration;
    if (variable.node === 'Argument' || variable.attributes.has('pointer')) {
      this.resolver.resolve(declaration);
      const explicit =
        variable.type.base === 'procedure' && !variable.type.implicit ? variable.type.interface : undefined;
      return { kind: 'procedure', targets: explicit ? [{ procedure: explicit }] : [], variable };
    }
    if (intrinsic || (mayBeIntrinsic && !external && type?.base !== 'procedure')) return { kind: 'intrinsic' };
    const body = scope.procedures.get(variable.name);
    return body ? { kind: 'procedure', targets: [this.target(body)] } : this.external(variable.name);
  }

  of(name: string, list: CallArgument[], scope: Scope, isStatement: boolean): Callee {
    const { unit } = scope;
    const isDefinedIn = (where: Scope | undefined): boolean =>
      where !== undefined && this.statementFunctions.next(where).includes(name);
    if (isDefinedIn(unit) || (isDefinedIn(unit.host) && !unit.declarations.has(name))) return { kind: 'data' };
    const mayBeIntrinsic = isIntrinsic(
      name,
      isStatement,
      this.project.externals.has(name) || this.supplied.includes(name),
    );
    const meanings = this.names.lookup(scope, name);
    const [meaning] = meanings;
    if (meaning && 'type' in meaning) return this.ofVariable(meaning, list, mayBeIntrinsic);
    const procedures = meanings.flatMap((candidate) => {
      if (candidate.node === 'Interface')
        return candidate.specifics.filter((specific) => specific.arguments.length >= list.length);
      return candidate.node === 'Procedure' ? [candidate] : [];
    });
    if (procedures.length > 0)
      return { kind: 'procedure', targets: procedures.map((procedure) => this.target(procedure)) };
    if (meanings.some(({ node }) => node === 'DerivedType')) return { kind: 'constructor' };
    if (mayBeIntrinsic || name === '%val' || name.startsWith('operator(')) return { kind: 'intrinsic' };
    return meaning?.node === 'Foreign' && !meaning.guessed ? { kind: 'procedure', targets: [] } : this.external(name);
  }
}
