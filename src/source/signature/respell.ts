/** Spells the statements of signature files and directives as Fortran, with all that may be C quoted. */
import type { Diagnostic } from '../../diagnostics.js';
import { signatureMistake } from '../../signature-mistakes.js';
import { didYouMean } from '../../suggest.js';
import { COMMANDS, type Command, FORTRAN_ATTRIBUTES } from '../../tree/written.js';
import { decode } from '../lines.js';
import {
  entityItems,
  spellAttribute,
  spellEntity,
  TYPE_START,
  takeAttribute,
  takeType,
} from '../respell/declaration.js';
import { spellExecutable } from '../respell/executable.js';
import { syntaxError } from '../respell/mistakes.js';
import { spellSpecification } from '../respell/specification.js';
import type { Spelling } from '../respell/spelling.js';
import { indexOutside, isAssignment, takeGroup, withoutBlanks } from '../respell/text.js';
import { NO_NAME, quote, spell } from '../respell/tokens.js';
import type { SourceStatement } from '../statement.js';

/** `absent`, `extent` and `refused` are fbind's own. */
const ATTRIBUTES = [...FORTRAN_ATTRIBUTES, 'required', 'check', 'depend', 'note', 'absent', 'extent', 'refused'];
/** f2py writes the prefixes of a function among the attributes of its result. */
const PREFIXES = new Set(['pure', 'impure', 'elemental', 'recursive']);
const WITH_PARENTHESES = new Set(['dimension', 'intent', 'check', 'depend', 'note', 'bind', 'extent', 'refused']);
const OTHER_WORDS = 'integer real complex logical character double subroutine function interface end use common'.split(
  ' ',
);

const firstWord = (text: string): string => /^\w*/.exec(text)?.[0].toLowerCase() ?? '';

/** Reads a statement that holds C or plain text, if it is one. */
export function readCommand({ text, location }: SourceStatement): Command | undefined {
  const keyword = firstWord(text);
  const word = text.startsWith("'''") ? 'doc' : COMMANDS.find((command) => command === keyword);
  const rest = text.slice(keyword.length).trim();
  return word ? { word, text: decode(rest.replace(/^'''|'''$/g, '')), location } : undefined;
}

const EXECUTABLE =
  /^(?:\d+\s|(?:call|if|else\w*|end\s*(?:if|do|select|where)|do|select|case|where|go\s*to|return|continue|stop|exit|cycle|print|write|read|open|close|format|(?:de)?allocate)\b)/i;

function isExecutable(text: string): boolean {
  const declares = (TYPE_START.test(text) || ATTRIBUTES.includes(firstWord(text))) && !/^\w+\s*=/.test(text);
  return EXECUTABLE.test(text) || (!declares && isAssignment(withoutBlanks(text)));
}

function unknownAttribute(
  name: string,
  inside: string | undefined,
  isFirst: boolean,
  { location, text }: SourceStatement,
): Diagnostic {
  const hint = didYouMean(name, isFirst ? [...ATTRIBUTES, ...COMMANDS, ...OTHER_WORDS] : ATTRIBUTES);
  // An argument is an input anyway, and one with a default is optional anyway.
  const isImplied =
    inside?.toLowerCase() === 'in' || (didYouMean(name, ['optional']) !== undefined && /::.*=/.test(text));
  const isNoise = !isFirst && !hint && inside === undefined;
  return signatureMistake(
    `there is no ${isFirst ? 'statement' : 'attribute'} '${name}'`,
    location,
    hint,
    isImplied || isNoise,
  );
}

/** To f2py, the commas between attributes and the `::` are optional. Gives the attributes, and the list of names. */
function takeAttributes(
  text: string,
  isTyped: boolean,
  statement: SourceStatement,
  diagnostics: Diagnostic[],
): [string[], string] {
  const colons = indexOutside(text, '::');
  let rest = colons < 0 ? text : text.slice(0, colons);
  const attributes: string[] = [];
  for (;;) {
    rest = rest.replace(/^[\s,]+/, '');
    const stray = colons < 0 ? undefined : takeGroup(rest);
    if (stray) {
      diagnostics.push(
        signatureMistake(`'(${stray.inside})' is not an attribute`, statement.location, undefined, true),
      );
      rest = stray.rest;
      continue;
    }
    const taken = takeAttribute(rest);
    if (!taken) break;
    const { name, inside } = taken;
    const [isKnown, isFirst] = [ATTRIBUTES.includes(name), !isTyped && attributes.length === 0];
    if (colons < 0 && !isFirst) {
      // Without colons, the names begin at the first word that cannot be an attribute.
      const isLast = taken.rest === '' || taken.rest.startsWith('=');
      const needsMore = inside !== undefined && firstWord(taken.rest) !== '';
      if (isLast || (!needsMore && (!isKnown || (inside === undefined && WITH_PARENTHESES.has(name))))) break;
    }
    if (isKnown) attributes.push(spellAttribute(name, inside, quote));
    else if (!PREFIXES.has(name)) diagnostics.push(unknownAttribute(name, inside, isFirst, statement));
    rest = taken.rest;
  }
  if (colons >= 0 && rest !== '') syntaxError(statement, `cannot read '${rest}' among the attributes`);
  return [attributes, colons < 0 ? rest : text.slice(colons + 2)];
}

/** The grammar wants a type before several attributes, and a name after them: `$$` stands for none of either. */
function spellDeclaration(statement: SourceStatement, diagnostics: Diagnostic[]): string {
  const { text } = statement;
  const type = takeType(text, quote);
  const [attributes, list] = takeAttributes(type?.rest ?? text, type !== undefined, statement, diagnostics);
  const entities = entityItems(list)
    .flatMap((item) => (/^[\w\s]+$/.test(item) ? item.split(/\s+/) : item))
    .map((item) => spellEntity(item.endsWith('=') ? item.slice(0, -1).trimEnd() : item, quote));
  if (entities.length === 0 && (type || firstWord(text) === '' || indexOutside(text, '::') >= 0))
    syntaxError(statement, 'this declares no name');
  return `${[type?.spelled ?? `type(${NO_NAME})`, ...attributes]}::${entities.join() || NO_NAME}`;
}

/** A signature may hold any Fortran statement. Of those that run, only the calls matter, and the nesting does not. */
function spellExample(text: string): string {
  const code = withoutBlanks(text).replace(/^\d+/, '');
  const spelling = spellExecutable(code);
  if (spelling?.role === 'executable') return spelling.text;
  const condition = spelling && takeGroup(code.slice(code.indexOf('(')));
  return condition && !code.toLowerCase().startsWith('do') ? `print*,${spell(condition.inside)}` : '';
}

export function spellDirective(statement: SourceStatement, diagnostics: Diagnostic[]): Spelling {
  const { text } = statement;
  const use = firstWord(text) === 'use' ? spellSpecification(withoutBlanks(text)) : undefined;
  if (use) return use;
  return isExecutable(text)
    ? { role: 'executable', text: spellExample(text) }
    : { role: 'specification', text: spellDeclaration(statement, diagnostics) };
}
