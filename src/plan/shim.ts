/** The statements of a shim that call the user's procedure. */
import type { Procedure, Variable } from '../tree/nodes.js';
import { type Actual, type Call, guarded } from './call.js';
import type { Callee } from './callees.js';
import { refuse } from './refusal.js';

/** Each such argument doubles the number of call statements. */
const MAX_BRANCHES = 8;

export interface Passed {
  /** One for each of the procedure's arguments that the list has; a label has none. */
  actuals: (Actual | undefined)[];
  self: string;
  receive?: (expression: string) => string[];
}

/** Such a procedure and its callers disagree on the order of their hidden arguments: GCC's bugs 107441 and 107444. */
function guardHiddenOrder(call: Call, { arguments: all, name, location, bindName }: Procedure): void {
  const text = all.findIndex(({ type }) => type.base === 'character');
  const isFlagged = ({ attributes }: Variable): boolean => attributes.has('optional') && attributes.has('value');
  if (text < 0 || bindName !== undefined || !all.slice(text).some(isFlagged)) return;
  const reason = 'gfortran before 13 passes an optional value wrongly after a string';
  call.fortran.before.push(`if (fbind_before_gfortran_13) call fbind_refuse('${reason}'//c_null_char)`);
  call.context.report({
    severity: 'note',
    message: `${name} throws unless the compiler is newer: ${reason}`,
    location,
  });
}

export function invocationOf(
  call: Call,
  procedure: Procedure,
  callee: Callee,
  { actuals, self, receive }: Passed,
): string[] {
  guardHiddenOrder(call, procedure);
  let labels = 0;
  const all = actuals.map((actual): Actual => actual ?? { keyword: '', value: `*${100 + ++labels}` });
  const branching = all.filter(({ branches }) => branches);
  if (branching.length > MAX_BRANCHES)
    refuse(`it has more than ${MAX_BRANCHES} optional arguments that are allocatable, pointers or passed by value`);
  const statements = (omitted: Actual[], undecided: Actual[]): string[] => {
    const [next, ...rest] = undecided;
    if (next) return guarded(next.present, statements(omitted, rest), statements([...omitted, next], rest));
    const firstGap = all.findIndex((actual) => omitted.includes(actual));
    const list = all.flatMap((actual, index) =>
      omitted.includes(actual)
        ? []
        : firstGap >= 0 && index > firstGap
          ? `${actual.keyword}=${actual.value}`
          : actual.value,
    );
    const invoked = callee.invoke({ call, self, list, actuals: all });
    return typeof invoked === 'string' ? (receive?.(invoked) ?? []) : invoked;
  };
  const lines = statements(
    all.filter(({ isLeftOut }) => isLeftOut),
    branching,
  );
  if (labels === 0 || !receive || procedure.result) return lines;
  const exits = Array.from({ length: labels }, (_, i) => ['go to 100', `${101 + i} ${receive(String(i + 1))[0]}`]);
  return [...lines, ...exits.flat(), '100 continue'];
}
