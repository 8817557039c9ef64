import { variablesOf } from '../../tree/parts.js';
import { isUserModule, type Project } from '../project.js';

/** The first name of Python's C interface in some code. `Py_None` only asks whether an argument was omitted. */
function pythonName(code: string | undefined): string | undefined {
  const bare = code?.replace(/\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\.)*"/g, '');
  return bare?.match(/\b(?!Py_None\b|Py_ssize_t\b)(?:Py(?:_[A-Za-z]|[A-Z])\w*|capi_\w+_(?:tmp|as_array))/)?.[0];
}

/** Leaves out the C code that needs Python itself, and says so. */
export function dropPythonCode(project: Project): void {
  const { tree } = project;
  for (const { text, location } of project.signatures.flatMap(({ name, userCode }) =>
    isUserModule(name) ? [] : userCode,
  )) {
    const name = pythonName(text);
    if (name) project.warn(`this usercode needs Python's ${name}, and is left out`, location);
    else tree.userCode.push(text.trim());
  }
  for (const procedure of project.scopes.flatMap((scope) => (scope.directives.length > 0 ? scope.entryPoints : []))) {
    const { callStatement, userCode } = procedure.rules;
    const expressions = variablesOf(procedure).flatMap(({ rules }) => [rules.default, ...(rules.checks ?? [])]);
    const places = {
      callstatement: callStatement,
      usercode: userCode,
      signature: expressions.map((e) => e?.text).join(' '),
    };
    for (const [place, code] of Object.entries(places)) {
      const name = pythonName(code);
      if (name) procedure.problem ??= `its ${place} needs Python's ${name}`;
    }
  }
}
