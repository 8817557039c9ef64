import type { Diagnostic } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import { newProcedure, newVariable } from '../../tree/new-nodes.js';
import type { Procedure, Type, Variable } from '../../tree/nodes.js';
import type { Scope } from '../../tree/scope.js';
import type { Body, Call } from '../bodies/step.js';
import { Graph } from '../graph.js';
import { hasBody, isUserModule, type Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { Unknown } from '../types/unknown.js';
import { ElementReader } from './elements.js';
import { InterfaceInference } from './interface.js';
import { Passing } from './passing.js';

const implicitly = (procedure: Procedure): Type => ({ base: 'procedure', interface: procedure, implicit: true });

/** Finds the interface of each procedure argument that has none declared. */
export class CallbackFinder {
  private readonly passing: Passing;
  private readonly examples = new Graph<Variable, Call>();
  /** Calls of procedures that no source defines. */
  private readonly externalCalls = new Graph<string, Call>();
  private readonly inference: InterfaceInference;

  constructor(
    private readonly project: Project,
    resolver: Resolver,
    bodies: Body[],
    examples: Body[],
    changing: Set<Variable>,
  ) {
    const callsIn = (list: Body[]): Call[] => list.flatMap(({ steps }) => steps.flatMap(({ calls }) => calls));
    const elements = new ElementReader(resolver, new Map(bodies.map((body) => [body.scope, body])));
    this.inference = new InterfaceInference(resolver, elements, changing);
    this.passing = new Passing(project, resolver.names, bodies);
    for (const call of callsIn(bodies))
      if (call.external && call.targets.length === 0) this.externalCalls.add(call.name, call);
    for (const call of callsIn(examples)) {
      const variable = call.scope.declarations.get(call.name)?.variable;
      if (variable) this.examples.add(variable, call);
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

  private inferred(variable: Variable, calls: Call[], doubts: Diagnostic[] = []): Type {
    const procedure = this.inference.infer(variable, calls, this.passing.givenFor(variable), doubts);
    // A directive's sample call says what is meant.
    if (this.examples.next(variable).length === 0) this.project.doubts.set(procedure, doubts);
    return implicitly(procedure);
  }

  /** A simple driver gives `f` to the full one for `f`, and again for the routines that its options never reach. */
  private inferredOrStandingIn(variable: Variable, calls: Call[], reached: Set<Variable>): Type {
    try {
      return this.inferred(variable, calls);
    } catch (error) {
      const own = this.passing.follow([variable], true);
      const others = new Set([...reached].flatMap((each) => (own.variables.has(each) ? [] : each.name)));
      if (!(error instanceof Unknown) || others.size === 0 || own.calls.length === 0) throw error;
      const { name, location } = variable;
      const message = `${name} is also given for ${[...others].join(', ')}, with other arguments, and is taken never to be called there`;
      return this.inferred(variable, own.calls, [{ severity: 'warning', message, location }]);
    }
  }

  /** `aliases` are other declarations of the same external. */
  private interfaceOf(variable: Variable, scope: Scope, aliases: Variable[]): Type {
    const described = this.described(variable.name, scope);
    if (described) return implicitly(described);
    const examples = this.examples.next(variable);
    if (examples.length > 0) return this.inferred(variable, examples);
    const { calls, variables, isLost } = this.passing.follow([variable, ...aliases]);
    const declared = [...variables].map(({ type }) => type).find((type) => type.base === 'procedure' && !type.implicit);
    if (declared?.base === 'procedure') return implicitly(declared.interface);
    const all = [...(variable.node === 'Argument' ? [] : this.externalCalls.next(variable.name)), ...calls];
    if (all.length > 0) return this.inferredOrStandingIn(variable, all, variables);
    if (hasBody(scope) && variable.node === 'Argument' && !isLost) return variable.type;
    throw new Unknown(
      'no call of it is among the sources, so its arguments are not known; describe it in a signature file',
    );
  }

  private typeFor(variable: Variable, scope: Scope, aliases: Variable[] = []): Type {
    try {
      const type = this.interfaceOf(variable, scope, aliases);
      if (variable.problem) variable.problem = this.project.declarationOf(variable)?.refusal;
      return type;
    } catch (error) {
      if (!(error instanceof Unknown)) throw error;
      variable.problem = error.reason;
      return implicitly(newProcedure(variable.declaredName, variable.location));
    }
  }

  /** Gives every `external` argument, pointer and `intent(callback)` its interface. */
  inferAll(): void {
    const types = new Map<Variable, Type>();
    for (const scope of this.project.scopes) {
      for (const { variable } of scope.declarations.values()) {
        const { type, node, rules, attributes } = variable;
        if (node !== 'Argument' && !rules.callback && !attributes.has('pointer')) continue;
        const isBare =
          type.base === 'procedure'
            ? type.implicit
            : this.passing.isCalled(variable) || this.examples.next(variable).length > 0;
        if (isBare) types.set(variable, this.typeFor(variable, scope));
      }
      for (const component of [...scope.types.values()].flatMap(({ type }) => type.components)) {
        if (component.type.base === 'procedure' && component.type.implicit) component.problem = 'it has no interface';
      }
    }
    // Only now, since the type of a function's result is read from what was declared.
    for (const [variable, type] of types) variable.type = type;
    for (const variable of types.keys()) this.describeHandedProcedures(variable);
  }

  /** A callback may be handed another of its caller's callbacks, as `jac` gets `f`, and needs that one's interface. */
  private describeHandedProcedures(variable: Variable): void {
    const isProcedure = ({ type }: Variable): boolean => type.base === 'procedure';
    const dummiesOf = ({ type }: Variable): Variable[] =>
      type.base === 'procedure' && type.implicit ? type.interface.arguments : [];
    const scope = this.project.declarationOf(variable)?.scope;
    if (!scope?.procedure || !dummiesOf(variable).some(isProcedure)) return;
    const { calls } = this.passing.follow([variable]);
    const others = scope.procedure.arguments.filter(
      (other) => isProcedure(other) && !other.problem && !dummiesOf(other).some(isProcedure),
    );
    for (const [position, dummy] of dummiesOf(variable).entries()) {
      const [only, another] = others.filter((other) => {
        const { variables } = this.passing.follow([other]);
        return (
          isProcedure(dummy) &&
          calls.length > 0 &&
          calls.every((call) => variables.has(this.passing.variableAt(call, position) as Variable))
        );
      });
      if (only && !another) dummy.type = only.type;
    }
  }

  /** The variable for an external that `--callback` names. */
  named(written: string): Variable | undefined {
    const { project } = this;
    const name = written.toLowerCase();
    const body = project.scopes.find(
      (scope) => scope.name === name && scope.interfaceKind === 'specific' && !scope.host?.declarations.has(name),
    );
    const declared = project.scopes
      .flatMap((scope) => scope.declarations.get(name) ?? [])
      .filter(({ external, variable }) => external && variable.node === 'Variable');
    const aliases = declared.map(({ variable }) => variable);
    const [site] = [...this.externalCalls.next(name), ...this.passing.follow(aliases).calls];
    const location = body?.location ?? site?.location;
    if (!location || project.externals.has(name)) {
      const reason = project.externals.has(name) ? 'it shares its body with an entry' : 'no source calls it';
      project.error(
        `'${written}' cannot be a callback: ${reason}`,
        undefined,
        didYouMean(name, this.externalCalls.sources()),
      );
      return undefined;
    }
    const variable = { ...newVariable(written, location), rules: { callback: true, hide: true } };
    if (body?.procedure) variable.type = { base: 'procedure', interface: body.procedure, implicit: false };
    else if (site) variable.type = this.typeFor(variable, site.scope, aliases);
    return variable;
  }
}

/** Moves the `intent(callback,hide)` externals to the root, where the optional ones and those of `--callback` join them. */
export function collectCallbacks({ tree }: Project, named: Variable[]): void {
  const callbacks = new Map<string, Variable>();
  for (const { rules, skipped } of [...tree.procedures, ...tree.modules.flatMap((module) => module.procedures)]) {
    const isGlobal = (extra: Variable): boolean =>
      (extra.rules.callback && (extra.rules.hide || extra.rules.optional)) ?? false;
    for (const extra of rules.extras?.filter(isGlobal) ?? [])
      if (!skipped || !callbacks.has(extra.name)) callbacks.set(extra.name, extra);
    rules.extras &&= rules.extras.filter((extra) => !isGlobal(extra) || extra.rules.optional);
  }
  tree.callbacks = [
    ...new Map([...named.map((variable): [string, Variable] => [variable.name, variable]), ...callbacks]).values(),
  ];
}
