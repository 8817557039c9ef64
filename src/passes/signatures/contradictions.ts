import type { Diagnostic } from '../../diagnostics.js';
import type { Procedure, Type, Variable } from '../../tree/nodes.js';
import { widthOf } from '../../tree/parts.js';
import { printType } from '../../tree/print.js';
import type { Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';

/** Compares what signatures and directives say with the source. */
export class Contradictions {
  constructor(
    private readonly project: Project,
    private readonly trusted: boolean,
  ) {}

  private report(message: string, { location }: Procedure | Variable, harmless = false): void {
    const severity: Diagnostic['severity'] = this.trusted || harmless ? 'warning' : 'error';
    const hint = severity === 'error' ? 'make them agree, or give --trust-signature' : undefined;
    this.project.diagnostics.push({
      severity,
      message,
      location,
      hint,
      ...(hint && { next: { add: ['--trust-signature'] } }),
    });
  }

  /** A hidden argument is only storage, whatever its type. */
  compareVariable(said: Variable, real: Type, owner: string, place: string): void {
    const { type, rules, intent } = said;
    if ((rules.hide && intent !== 'out') || type.base === 'unknown' || real.base === 'unknown') return;
    const isWhole = (base: string): boolean => base === 'integer' || base === 'logical';
    const sameBase = type.base === real.base || (isWhole(type.base) && isWhole(real.base));
    const sameWidth = widthOf(type) === widthOf(real);
    const otherType =
      type.base === 'derived' && real.base === 'derived' && type.definition.name !== real.definition.name;
    if (sameBase && sameWidth && !otherType) return;
    const message = `'${said.name}' of '${owner}' is ${printType(type)} here, but ${printType(real)} ${place}`;
    this.report(message, said, sameWidth && widthOf(type) !== undefined);
  }

  /** Returns whether the arguments correspond one to one. */
  compareProcedure(said: Procedure, real: Procedure): boolean {
    const place = `at ${real.location.file}:${real.location.line}`;
    const count = ({ arguments: list }: Procedure): number => list.length;
    if (count(said) !== count(real)) {
      this.report(
        `'${said.name}' has ${count(said)} argument${count(said) === 1 ? '' : 's'} here, but ${count(real)} ${place}`,
        said,
      );
      return false;
    }
    for (const [position, argument] of said.arguments.entries()) {
      this.compareVariable(argument, (real.arguments[position] as Variable).type, said.name, place);
    }
    if (said.result && real.result) this.compareVariable(said.result, real.result.type, said.name, place);
    else if (said.result) this.report(`'${said.name}' is a function here, but a subroutine ${place}`, said);
    return true;
  }

  compareDirectives(resolver: Resolver): void {
    for (const scope of this.project.scopes.filter(({ directives }) => directives.length > 0)) {
      if (scope.procedure?.rules.callStatement !== undefined) continue;
      for (const { variable, overriddenType } of scope.declarations.values()) {
        if (overriddenType === undefined || variable.type.base === 'procedure') continue;
        const real = attempt(() =>
          overriddenType ? resolver.type(overriddenType, scope) : resolver.implicitly(variable.name, scope),
        );
        if (real) this.compareVariable(variable, real, scope.name, 'in the Fortran');
      }
    }
  }
}
