/** The signature of one procedure, with those of its callbacks. */
import type { Procedure, Variable } from '../../tree/nodes.js';
import { variablesOf } from '../../tree/parts.js';
import { layoutLines } from './common.js';
import { targetsOf } from './contents.js';
import { continued, docLines, indented, ownLines, withCode } from './lines.js';
import { type SignatureFile, SignatureScope } from './scope.js';
import { declareArgument, quoted } from './variable.js';

function heading(procedure: Procedure, { spell }: SignatureFile): string {
  const { prefixes, result, bindName } = procedure;
  const words = [
    prefixes.has('recursive') && 'recursive',
    prefixes.has('elemental') ? !prefixes.has('pure') && 'impure' : prefixes.has('pure') && 'pure',
    prefixes.has('elemental') && 'elemental',
    result ? 'function' : 'subroutine',
    `${spell(procedure)}(${procedure.arguments.map((each) => (each.type.base === 'label' ? '*' : spell(each))).join(', ')})`,
    result && result.name !== procedure.declaredName.toLowerCase() && `result(${spell(result)})`,
    bindName !== undefined && `bind(c, name=${quoted(bindName)})`,
  ];
  return words.filter(Boolean).join(' ');
}

function ruleLines(procedure: Procedure, { spell }: SignatureFile): string[] {
  const { c, fortranName, threadsafe, callStatement, callPrototype, userCode } = procedure.rules;
  return [
    ...(c ? [`intent(c) ${spell(procedure)}`] : []),
    ...withCode('fortranname', fortranName),
    ...(threadsafe ? ['threadsafe'] : []),
    ...withCode('usercode', userCode, true),
    ...withCode('callstatement', callStatement),
    ...withCode('callprotoargument', callPrototype),
  ];
}

/** In a `__user__` module a scalar without an intent would be an input. */
function asCallback(definition: Procedure): Procedure {
  const isOpen = ({ intent, dimensions, type }: Variable): boolean =>
    !intent && dimensions.length === 0 && type.base !== 'procedure' && type.base !== 'label';
  const list = definition.arguments.map((each): Variable => (isOpen(each) ? { ...each, intent: 'inout' } : each));
  return { ...definition, arguments: list };
}

class ProcedureWriter {
  private readonly uses = new Map<string, string[]>();
  private readonly abstracts = new Set<Procedure>();
  private readonly file: SignatureFile;

  constructor(
    private readonly procedure: Procedure,
    private readonly scope: SignatureScope,
    /** The interface bodies that this one stands in, since an interface may mention itself. */
    private readonly hosts: Procedure[],
  ) {
    this.file = scope.file;
  }

  /** Describes a callback in a `__user__` module, unless that is done, and uses that module. */
  private describe(variable: Variable, definition: Procedure): void {
    const { described, userModules } = this.file;
    let place = described.get(definition);
    if (!place) {
      const stem = [this.scope.module?.name, this.procedure.name, variable.name].filter(Boolean).join('_');
      let module = `${stem}__user__routines`;
      while (userModules.has(module)) module = `${module}_`;
      place = { module, name: definition.declaredName.toLowerCase() };
      described.set(definition, place);
      userModules.set(module, []);
      const lines = procedureLines(asCallback(definition), this.file);
      // f2py defines the external only if its own signature says so, too.
      if (variable.rules.callback) lines.splice(-1, 0, `  intent(callback) ${place.name}`);
      userModules.set(module, lines);
    }
    const rename = place.name === variable.name ? [] : [`${variable.name} => ${place.name}`];
    this.uses.set(place.module, [...(this.uses.get(place.module) ?? []), ...rename]);
  }

  private body(definition: Procedure, abstract: boolean): string[] {
    const lines = new ProcedureWriter(definition, this.scope, [...this.hosts, this.procedure]).lines(false);
    return [abstract ? 'abstract interface' : 'interface', ...indented(lines), 'end interface'];
  }

  private declare(variable: Variable): string[] {
    const { type } = variable;
    const { scope } = this;
    if (type.base === 'label') return [];
    if (type.base !== 'procedure') return declareArgument(variable, scope);
    const definition = type.interface;
    if (type.implicit) {
      if (!variable.problem) this.describe(variable, definition);
      // The missing description says by itself that the interface is not known.
      const lines = declareArgument({ ...variable, problem: undefined, doc: '' }, scope, '');
      return [...lines, ...docLines(variable.doc), `external ${this.file.spell(variable)}`];
    }
    const shared = scope.nameOf(definition);
    if (!shared && definition.name === variable.name) {
      return [...this.body(definition, false), ...declareArgument(variable, scope, '')];
    }
    const isKnown = shared || this.abstracts.has(definition) || [...this.hosts, this.procedure].includes(definition);
    this.abstracts.add(definition);
    const own = ownLines([
      ...(isKnown ? [] : this.body(definition, true)),
      ...declareArgument(variable, scope, `procedure(${shared ?? definition.name})`),
    ]);
    // Without this, f2py would take it for a number.
    return variable.node === 'Argument' ? [...own, `external ${this.file.spell(variable)}`] : own;
  }

  /** The common blocks that hold sizes. */
  private commons(): string[] {
    const targets = variablesOf(this.procedure).flatMap(targetsOf);
    const found = targets.flatMap((each) =>
      this.scope.nameOf(each) ? [] : (this.file.contents.commons.get(each) ?? []),
    );
    const distinct = new Map(found.map(({ block, layout }) => [layout, block]));
    return [...distinct].flatMap(([layout, block]) => layoutLines(block, layout, this.scope));
  }

  lines(hasOwnScope: boolean): string[] {
    const { procedure, file } = this;
    const declarations = [...this.commons(), ...variablesOf(procedure).flatMap((variable) => this.declare(variable))];
    const uses = [...this.uses].map(([module, renames]) => [`use ${module}`, ...renames].join(', '));
    return [
      ...docLines(procedure.doc),
      ...continued(heading(procedure, file)),
      ...indented([
        ...uses,
        ...(hasOwnScope ? ownLines(this.scope.useStatements()) : []),
        ...ruleLines(procedure, file),
        ...declarations,
      ]),
      `end ${procedure.result ? 'function' : 'subroutine'} ${file.spell(procedure)}`,
    ];
  }
}

/** `host` is the scope of the procedure's module, if it stands in one. */
export function procedureLines(procedure: Procedure, file: SignatureFile, host?: SignatureScope): string[] {
  const own = new Set([procedure, ...variablesOf(procedure)].map(({ name }) => name));
  return new ProcedureWriter(procedure, host ?? new SignatureScope(file, undefined, own), []).lines(!host);
}
