/**
 * Fortran reserves no words, but the grammar does. So each name gets a `$`, with which no keyword starts. Text that
 * the grammar cannot read at all is quoted: spelt as a name, `$$` and its bytes in hexadecimal.
 */

const QUOTE = '$$';

/** The name that stands where the grammar wants one and Fortran has none. */
export const NO_NAME = QUOTE;

export function quote(text: string): string {
  return QUOTE + Buffer.from(text, 'latin1').toString('hex');
}

export function isQuoted(spelled: string): boolean {
  return spelled.startsWith(QUOTE);
}

/** The way back, for one name. */
export function unspellName(spelled: string): string {
  return isQuoted(spelled) ? Buffer.from(spelled.slice(QUOTE.length), 'hex').toString('latin1') : spelled.slice(1);
}

/** The way back, for any text. */
export function unspell(spelled: string): string {
  return spelled.replace(/'[^']*'|"[^"]*"|(?<![\w$])\$[\w$]+/g, (token) =>
    token[0] === '$' ? unspellName(token) : token,
  );
}

const TOKEN = new RegExp(
  [
    String.raw`([a-z_$][\w$]*)(?![\w$'"])`,
    String.raw`(?:\d+(?:\.(?![a-z]+\.)\d*)?|\.\d+)(?:[edq][-+]?\d+)?(?:_\w+)?`,
    String.raw`(\.[a-z]+\.(?:_\w+)?)`,
    String.raw`\w*(?:(?:'[^']*')+|(?:"[^"]*")+)(?:[bozx](?![\w$]))?`,
    String.raw`(?<=[(,])([*&]\d+|%\w+)`,
    String.raw`(::|\.(?=[a-z])|\/\*|[^\w()[\],:=*+\-/<>%?.])`,
  ].join('|'),
  'gi',
);

/** gfortran also takes `x` for `z`, and the letter after the digits. */
function spellConstant(token: string): string {
  if (!token.endsWith("'") && !token.endsWith('"') && /^['"]/.test(token))
    return spellConstant(token.slice(-1) + token.slice(0, -1));
  return token[0] === 'x' || token[0] === 'X' ? token.replace(/^x(?=['"])/i, 'z') : token;
}

/** The grammar would take any other mark for a comment, a continuation or a directive. A backquote is an error. */
function spellMark(mark: string, text: string, at: number): string {
  // The grammar allows a type before `::` in few places. As the component `$$` of that type, it fits in any list.
  if (mark === '::')
    return followsType(text, at) ? `%${NO_NAME}${'/]'.includes(text.charAt(at + 2)) ? '' : ','}` : mark;
  return mark === '.' ? '%' : mark === '/*' ? '/ *' : '`';
}

/** Spells text that has no blanks and no keywords, such as an expression or a list of them. */
export function spell(text: string): string {
  return text.replace(TOKEN, (token, name?: string, operator?: string, argument?: string, mark?: string, at = 0) => {
    if (name) return `$${name}`;
    if (operator) return ` ${operator.toLowerCase() === '.xor.' ? '.neqv.' : operator} `;
    // An alternate return, or `%val` and its like.
    if (argument) return quote(argument.replace('&', '*'));
    if (mark) return spellMark(mark, text, at);
    return spellConstant(token);
  });
}

/** Whether `::` follows the first item of an array constructor or of the whole text, unlike that of `a(n::2)`. */
function followsType(text: string, end: number): boolean {
  let [start, depth] = [end, 0];
  for (; start > 0; start--) {
    const char = text.charAt(start - 1);
    depth += Number(char === ')') - Number(char === '(');
    if (depth < 0 || (depth === 0 && '[/,'.includes(char))) break;
  }
  return start === 0 || text[start - 1] === '[' || text.endsWith('(/', start);
}

const GENERIC = /((?<![\w$])(?:(?:operator|assignment)\([^()]*\)|(?:read|write)\((?:un)?formatted\)))/i;

/** Spells a list of names, among which `operator(+)` and its like count as names. */
export function spellNames(text: string): string {
  return text
    .split(GENERIC)
    .map((part, index) => (index % 2 ? quote(part) : spell(part)))
    .join('');
}

/** Takes the `$` off those of the words that stand in spelled text as keywords. */
export function asKeywords(spelled: string, words: RegExp): string {
  return spelled.replace(words, (word) => word.replace('$', '').toLowerCase());
}
