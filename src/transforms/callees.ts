import type { Scope } from '../parse/scope.js';
import type { CallArgument, Expression } from '../tree/expression.js';
import type { Procedure, Variable } from '../tree/nodes.js';
import { componentsOf } from '../tree/parts.js';
import { Graph } from './graph.js';
import { INTRINSIC_SUBROUTINES, isIntrinsicFunction } from './intrinsics.js';
import type { Names } from './names.js';
import { attempt } from './probe.js';
import type { Project } from './project.js';
import type { Resolver } from './resolver.js';

/** A procedure that a reference may reach. `pass` names the argument that takes the object of a binding. */
export interface Target {
  procedure: Procedure;
  pass?: string;
}

/** What `name(...)` is. A `procedure` with no targets is one that the sources do not have. */
export type Callee =
  | { kind: 'data' | 'intrinsic' | 'constructor' }
  | { kind: 'procedure'; targets: Target[]; variable?: Variable; external?: boolean };

/** The dummy that takes an actual argument. */
export function dummyFor(
  { procedure, pass }: Target,
  { keyword }: CallArgument,
  position: number,
): Variable | undefined {
  if (keyword) return procedure.arguments.find(({ name }) => name === keyword);
  return pass ? procedure.arguments.filter(({ name }) => name !== pass)[position] : procedure.arguments[position];
}

/** Tells arrays from functions, and finds the procedures that a call may reach. */
export class Callees {
  private readonly bound = new Map<string, Target[]>();
  private readonly genericBindings = new Graph<string>();
  /** The names of components that are procedure pointers. */
  private readonly pointers = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly names: Names,
    private readonly resolver: Resolver,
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
  ofComponent(name: string, isStatement: boolean): Callee {
    const targets = [...this.genericBindings.reach([name])].flatMap((binding) => this.bound.get(binding) ?? []);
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

  funptr(e: Expression, scope: Scope): Variable | undefined {
    const variable = this.innermost(e, scope);
    const declaration = variable && this.project.declarationOf(variable);
    if (declaration?.type?.base !== 'type') return undefined;
    this.resolver.resolve(declaration);
    return variable?.type.base === 'address' && variable.type.name === 'c_funptr' ? variable : undefined;
  }

  private ofVariable(variable: Variable, list: CallArgument[], isIntrinsic: boolean): Callee {
    const declaration = this.project.declarationOf(variable);
    if (!declaration || declaration.shape || list[0]?.value.kind === 'range') return { kind: 'data' };
    const { external, intrinsic, scope, type } = declaration;
    if (variable.node === 'Argument' || variable.attributes.has('pointer')) {
      this.resolver.resolve(declaration);
      const explicit =
        variable.type.base === 'procedure' && !variable.type.implicit ? variable.type.interface : undefined;
      return { kind: 'procedure', targets: explicit ? [{ procedure: explicit }] : [], variable };
    }
    if (intrinsic || (isIntrinsic && !external && type?.base !== 'procedure')) return { kind: 'intrinsic' };
    const body = scope.procedures.get(variable.name);
    return body ? { kind: 'procedure', targets: [this.target(body)] } : this.external(variable.name);
  }

  of(name: string, list: CallArgument[], scope: Scope, isStatement: boolean): Callee {
    if (scope.constructNames.has(name)) return { kind: 'data' };
    const isIntrinsic = isStatement ? INTRINSIC_SUBROUTINES.has(name) : isIntrinsicFunction(name);
    const meanings = this.names.lookup(scope, name);
    const [meaning] = meanings;
    if (meaning && 'type' in meaning) return this.ofVariable(meaning, list, isIntrinsic);
    const procedures = meanings.flatMap((candidate) => {
      if (candidate.node === 'Interface')
        return candidate.specifics.filter((specific) => specific.arguments.length >= list.length);
      return candidate.node === 'Procedure' ? [candidate] : [];
    });
    if (procedures.length > 0)
      return { kind: 'procedure', targets: procedures.map((procedure) => this.target(procedure)) };
    if (meanings.some(({ node }) => node === 'DerivedType')) return { kind: 'constructor' };
    if (isIntrinsic || name.startsWith('operator(')) return { kind: 'intrinsic' };
    return meaning?.node === 'Foreign' && !meaning.guessed ? { kind: 'procedure', targets: [] } : this.external(name);
  }
}
