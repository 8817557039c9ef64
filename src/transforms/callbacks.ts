import type { Scope } from '../parse/scope.js';
import { didYouMean } from '../suggest.js';
import { newProcedure, newVariable } from '../tree/new-nodes.js';
import type { Procedure, Type, Variable } from '../tree/nodes.js';
import { type Body, passesOf } from './bodies.js';
import { InterfaceInference, type Site } from './callback-interface.js';
import { Graph } from './graph.js';
import { Unknown } from './probe.js';
import { hasBody, isUserModule, type Project } from './project.js';
import type { Resolver } from './resolver.js';

const implicitly = (procedure: Procedure): Type => ({ base: 'procedure', interface: procedure, implicit: true });

function append<K>(table: Map<K, Site[]>, key: K, site: Site): void {
  if (!table.get(key)?.push(site)) table.set(key, [site]);
}

/** Finds the interface of each procedure argument that has none declared. */
export class CallbackFinder {
  private readonly sites = new Map<Variable, Site[]>();
  private readonly examples = new Map<Variable, Site[]>();
  /** Calls of procedures that no source defines. */
  private readonly externalSites = new Map<string, Site[]>();
  private readonly passedTo = new Graph<Variable>();
  /** Variables that are given to a procedure which is not among the sources. */
  private readonly lost = new Set<Variable>();
  private readonly inference: InterfaceInference;

  constructor(
    private readonly project: Project,
    resolver: Resolver,
    { bodies, examples }: { bodies: Body[]; examples: Body[] },
    changing: Set<Variable>,
  ) {
    this.inference = new InterfaceInference(resolver, changing);
    for (const { scope, steps } of bodies) {
      for (const step of steps) {
        for (const call of step.calls.filter(({ targets }) => targets.length === 0)) {
          const site = { call, scope, location: step.location };
          if (call.variable) append(this.sites, call.variable, site);
          else if (call.external) append(this.externalSites, call.name, site);
        }
        for (const { variable, dummies, whole } of passesOf(step)) {
          if (!whole || variable.dimensions.length > 0) continue;
          if (dummies.length === 0) this.lost.add(variable);
          for (const dummy of dummies) this.passedTo.add(variable, dummy);
        }
        for (const { variable, pointer } of step.addresses) {
          if (pointer) this.passedTo.add(variable, pointer);
          else this.lost.add(variable);
        }
      }
    }
    this.followKnownProcedures(resolver);
    for (const { scope, steps } of examples) {
      for (const { calls, location } of steps) {
        for (const call of calls) {
          const variable = scope.declarations.get(call.name)?.variable;
          if (variable) append(this.examples, variable, { call, scope, location });
        }
      }
    }
  }

  /** Solvers hand their own routines down as arguments, and call the user's function only inside those. */
  private followKnownProcedures({ names }: Resolver): void {
    const { project } = this;
    for (const variable of [...this.passedTo.sources()].filter(({ node }) => node === 'Variable')) {
      const known = project.declarationOf(variable)?.external ? project.externals.get(variable.name) : undefined;
      const sites = known ? [...this.passedTo.reach([variable])].flatMap((dummy) => this.sites.get(dummy) ?? []) : [];
      for (const { call, scope } of sites) {
        for (const [position, { value }] of call.arguments.entries()) {
          const actual = value.kind === 'name' ? names.variable(scope, value.name) : undefined;
          const dummy = known?.arguments[position];
          if (actual && dummy && project.declarationOf(actual)?.external) this.passedTo.add(actual, dummy);
        }
      }
    }
  }

  /** The signature that a `use` of a `__user__` module gives to a name. */
  private described(name: string, scope: Scope): Procedure | undefined {
    for (const { module, renames, location } of scope.uses.filter((use) => isUserModule(use.module))) {
      const { signatures } = this.project;
      const units = signatures
        .filter((signature) => signature.name?.toLowerCase() === module)
        .flatMap((signature) => signature.units);
      if (units.length === 0) {
        const known = signatures.flatMap((signature) => signature.name ?? []);
        this.project.warn(`there is no python module '${module}'`, location, didYouMean(module, known));
      }
      const remote = renames.find(({ local }) => local === name)?.remote ?? name;
      const procedure = units.find((unit) => unit.name === remote)?.procedure;
      if (procedure) return procedure;
    }
    return undefined;
  }

  private interfaceOf(variable: Variable, scope: Scope): Type {
    const { name, declaredName, location } = variable;
    const described = this.described(name, scope);
    if (described) return implicitly(described);
    const reached = [...this.passedTo.reach([variable])];
    const called = variable.node === 'Argument' ? [] : (this.externalSites.get(name) ?? []);
    const [first, ...others] = this.examples.get(variable) ?? [
      ...called,
      ...reached.flatMap((other) => this.sites.get(other) ?? []),
    ];
    const declared = reached.map(({ type }) => type).find((type) => type.base === 'procedure' && !type.implicit);
    if (declared?.base === 'procedure' && !this.examples.has(variable)) return implicitly(declared.interface);
    if (first) return implicitly(this.inference.infer(declaredName, location, [first, ...others]));
    if (hasBody(scope) && variable.node === 'Argument' && !reached.some((other) => this.lost.has(other)))
      return variable.type;
    throw new Unknown(
      'no call of it is among the sources, so its arguments are not known; describe it in a signature file',
    );
  }

  private settle(variable: Variable, scope: Scope): Type {
    try {
      const type = this.interfaceOf(variable, scope);
      if (variable.problem) variable.problem = undefined;
      return type;
    } catch (error) {
      if (!(error instanceof Unknown)) throw error;
      variable.problem = error.reason;
      return implicitly(newProcedure(variable.declaredName, variable.location));
    }
  }

  /** Gives every `external` argument, pointer and `intent(callback)` its interface. */
  inferAll(): void {
    const settled = new Map<Variable, Type>();
    for (const scope of this.project.scopes) {
      for (const { variable } of scope.declarations.values()) {
        const { type, node, rules, attributes } = variable;
        if (node !== 'Argument' && !rules.callback && !attributes.has('pointer')) continue;
        const isBare =
          type.base === 'procedure' ? type.implicit : this.sites.has(variable) || this.examples.has(variable);
        if (isBare) settled.set(variable, this.settle(variable, scope));
      }
      for (const component of [...scope.types.values()].flatMap(({ type }) => type.components)) {
        if (component.type.base === 'procedure' && component.type.implicit) component.problem = 'it has no interface';
      }
    }
    // Only now, since the type of a function's result is read from what was declared.
    for (const [variable, type] of settled) variable.type = type;
  }

  /** The variable for an external that `--callback` names. */
  named(written: string): Variable | undefined {
    const { project } = this;
    const name = written.toLowerCase();
    const body = project.scopes.find(
      (scope) => scope.name === name && scope.interfaceKind === 'specific' && !scope.host?.declarations.has(name),
    );
    const [site] = this.externalSites.get(name) ?? [];
    const location = body?.first.location ?? site?.location;
    if (!location || project.externals.has(name)) {
      const reason = project.externals.has(name) ? 'it shares its body with an entry' : 'no source calls it';
      project.error(
        `'${written}' cannot be a callback: ${reason}`,
        undefined,
        didYouMean(name, this.externalSites.keys()),
      );
      return undefined;
    }
    const variable = { ...newVariable(written, location), rules: { callback: true, hide: true } };
    if (body?.procedure) variable.type = { base: 'procedure', interface: body.procedure, implicit: false };
    else if (site) variable.type = this.settle(variable, site.scope);
    return variable;
  }
}
