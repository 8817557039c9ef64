import type { Diagnostic } from '../diagnostics.js';
import { decode } from '../source/lines.js';
import type { Statement } from '../source/statement.js';
import { didYouMean } from '../suggest.js';
import { isAssignment } from './action.js';
import {
  type AttributeSyntax,
  type DeclarationSyntax,
  entityItems,
  readEntity,
  TYPE_START,
  takeAttribute,
  takeType,
} from './declaration.js';
import { slip } from './slips.js';
import { OTHER_ATTRIBUTES, PLAIN_ATTRIBUTES } from './specification.js';
import { indexOutside, squeeze, syntaxError, takeGroup } from './text.js';

/** `absent`, `extent` and `refused` are fbind's own. */
const ATTRIBUTES = [
  ...PLAIN_ATTRIBUTES,
  ...OTHER_ATTRIBUTES,
  'required',
  'check',
  'depend',
  'note',
  'absent',
  'extent',
  'refused',
];
/** f2py writes the prefixes of a function among the attributes of its result. */
const PREFIXES = new Set(['pure', 'impure', 'elemental', 'recursive']);
const WITH_PARENTHESES = new Set(['dimension', 'intent', 'check', 'depend', 'note', 'bind', 'extent', 'refused']);
const COMMANDS = [
  'fortranname',
  'callstatement',
  'callprotoargument',
  'usercode',
  'pymethoddef',
  'threadsafe',
] as const;
const OTHER_WORDS = 'integer real complex logical character double subroutine function interface end use common'.split(
  ' ',
);

export interface Command {
  /** `doc` is a `'''` block by itself. */
  word: (typeof COMMANDS)[number] | 'doc';
  text: string;
}

/** Reads a statement that holds C or plain text, if it is one. */
export function readCommand({ text }: Statement): Command | undefined {
  const keyword = /^\w*/.exec(text)?.[0].toLowerCase() ?? '';
  const word = text.startsWith("'''") ? 'doc' : COMMANDS.find((command) => command === keyword);
  const rest = text.slice(keyword.length).trim();
  return word && { word, text: decode(rest.replace(/^'''|'''$/g, '')) };
}

const ACTION =
  /^(?:\d+\s|(?:call|if|else\w*|end\s*(?:if|do|select|where)|do|select|case|where|go\s*to|return|continue|stop|exit|cycle|print|write|read|open|close|format|(?:de)?allocate)\b)/i;

/** A signature may hold any Fortran statement. Of those that run, only the calls of callbacks matter. */
export function isAction({ text }: Statement): boolean {
  const isDeclaration = TYPE_START.test(/^[\w\s]*/.exec(text)?.[0] ?? '') && !/^\w+\s*=/.test(text);
  const word = /^\w*/.exec(text)?.[0].toLowerCase() ?? '';
  if (ACTION.test(text)) return true;
  return !isDeclaration && !(ATTRIBUTES.includes(word) && !/^\w+\s*=/.test(text)) && isAssignment(squeeze(text));
}

function reportUnknown({ name, inside }: AttributeSyntax, isFirst: boolean, { location, text }: Statement): Diagnostic {
  const hint = didYouMean(name, isFirst ? [...ATTRIBUTES, ...COMMANDS, ...OTHER_WORDS] : ATTRIBUTES);
  // An argument is an input anyway, and one with a default is optional anyway.
  const isImplied =
    inside?.toLowerCase() === 'in' || (didYouMean(name, ['optional']) !== undefined && /::.*=/.test(text));
  const isNoise = !isFirst && !hint && inside === undefined;
  return slip(`there is no ${isFirst ? 'statement' : 'attribute'} '${name}'`, location, hint, isImplied || isNoise);
}

/**
 * Reads a declaration as f2py does: the commas between attributes and the `::` are optional. An attribute statement
 * with no names, such as `intent(c)`, has no entities.
 */
export function readSignatureDeclaration(statement: Statement, diagnostics: Diagnostic[]): DeclarationSyntax {
  const { text } = statement;
  const typed = takeType(text);
  const colons = indexOutside(typed?.rest ?? text, '::');
  let rest = (typed?.rest ?? text).slice(0, colons < 0 ? undefined : colons);
  const attributes: AttributeSyntax[] = [];
  for (;;) {
    rest = rest.replace(/^[\s,]+/, '');
    const taken = takeAttribute(rest);
    const stray = colons < 0 ? undefined : takeGroup(rest);
    if (stray) {
      diagnostics.push(slip(`'(${stray.inside})' is not an attribute`, statement.location, undefined, true));
      rest = stray.rest;
      continue;
    }
    if (!taken) break;
    const { name, inside } = taken.attribute;
    const known = ATTRIBUTES.includes(name);
    if (colons < 0 && (typed || attributes.length > 0)) {
      // Without colons, the names begin at the first word that cannot be an attribute.
      const isLast = taken.rest === '' || taken.rest.startsWith('=');
      const needsMore = inside !== undefined && /^[a-z]/i.test(taken.rest);
      if (isLast || (!needsMore && (!known || (inside === undefined && WITH_PARENTHESES.has(name))))) break;
    }
    if (known) attributes.push(taken.attribute);
    else if (!PREFIXES.has(name))
      diagnostics.push(reportUnknown(taken.attribute, !typed && attributes.length === 0, statement));
    rest = taken.rest;
  }
  if (colons >= 0 && rest !== '') syntaxError(statement, `cannot read '${rest}' among the attributes`);
  const list = colons < 0 ? rest : (typed?.rest ?? text).slice(colons + 2);
  const entities = entityItems(list)
    .flatMap((item) => (/^[\w\s]+$/.test(item) ? item.split(/\s+/) : item))
    .map(
      (item) =>
        readEntity(item.replace(/\s*=$/, '')) ?? syntaxError(statement, `cannot read '${item}' as a name to declare`),
    );
  if (entities.length === 0 && (typed || !/^[a-z]/i.test(text) || colons >= 0))
    syntaxError(statement, 'this declares no name');
  return { type: typed?.type, attributes, entities };
}
