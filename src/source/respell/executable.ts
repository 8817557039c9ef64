/** Spells executable statements. The names that follow `else`, `case` and `end` are left to the compiler to check. */
import { takeType } from './declaration.js';
import { spellSignature } from './heading.js';
import { byKeyword, type ConstructKind, each, type Spelling } from './spelling.js';
import { indexOutside, isAssignment, NAME, takeGroup, withoutPrefix } from './text.js';
import { asKeywords, NO_NAME, spell } from './tokens.js';

const executable = (text: string): Spelling => ({ role: 'executable', text });
const opens = (block: ConstructKind, text: string): Spelling => ({ role: 'opens', block, text });
const plain = (rest: string, keyword: string): Spelling => executable(`${keyword} ${spell(rest)}`);

type Group = NonNullable<ReturnType<typeof takeGroup>>;

/** A rule for a keyword that parentheses must follow. Where they are not closed, the grammar is left to say so. */
function grouped(rule: (group: Group, keyword: string) => Spelling | undefined) {
  return (rest: string, keyword: string): Spelling | undefined => {
    const group = takeGroup(rest);
    return group ? rule(group, keyword) : rest[0] === '(' ? plain(rest, keyword) : undefined;
  };
}

/** The statement after `if (...)`. Of other `if` statements, only an arithmetic one may stand there. */
function spellGuarded(text: string): string {
  const inner = /^if\(/i.test(text) && !isAssignment(text) ? plain(text.slice(2), 'if') : spellExecutable(text);
  return inner?.role === 'executable' ? inner.text : spell(text);
}

function conditional({ inside, rest }: Group): Spelling {
  const head = `if(${spell(inside)})`;
  if (rest.toLowerCase() === 'then') return opens('if', `${head}then`);
  return executable(/^forall\(/i.test(rest) ? `${head}then;${spellGuarded(rest)};end if` : head + spellGuarded(rest));
}

/** The grammar reads more headers of `do concurrent` than of `forall`, and the two mean the same here. */
function concurrent(inside: string): string {
  const type = indexOutside(inside, '::') < 0 ? undefined : takeType(inside);
  return `do concurrent(${type?.rest.startsWith('::') ? `${type.spelled}::${spell(type.rest.slice(2))}` : spell(inside)})`;
}

function loop(rest: string): Spelling | undefined {
  const [prefix = '', label, word] = /^(\d+)?,?(?:(while|concurrent)(?=\())?/i.exec(rest) ?? [];
  const control = rest.slice(prefix.length);
  // `double precision` starts with `do`, too.
  if (!word && control !== '' && !/^[\w$]+=/.test(control)) return undefined;
  const text =
    word?.toLowerCase() === 'concurrent'
      ? concurrent(takeGroup(control)?.inside ?? control)
      : `do ${word ?? ''}${spell(control)}`;
  return { role: 'opens', block: 'do', text, until: label ? Number(label) : undefined };
}

function typeGuard({ inside }: Group, keyword: string): Spelling {
  const type = takeType(inside);
  const spelled = type?.rest === '' && !/^byte$/i.test(inside) ? type.spelled : spell(NAME.exec(inside)?.[0] ?? inside);
  return { role: 'branch', block: 'select type', text: `${keyword}(${spelled})` };
}

const branch = (block: ConstructKind, text: string): Spelling => ({ role: 'branch', block, text });

function transfer(rest: string, keyword: string): Spelling {
  const group = takeGroup(rest);
  return group
    ? executable(`${keyword}(${spell(group.inside)})${spell(withoutPrefix(group.rest, ','))}`)
    : plain(rest, keyword);
}

/** The grammar wants the list of labels that an assigned `go to` may lack; 0 is no label. */
function goTo(rest: string): Spelling {
  const name = NAME.exec(rest)?.[0];
  return plain(name ? `${name},${withoutPrefix(rest.slice(name.length), ',') || '(0)'}` : rest, 'go to');
}

const afterKeyword = byKeyword({
  if: grouped(conditional),
  'else if': (rest) => branch('if', takeGroup(rest) ? `else if(${spell(takeGroup(rest)?.inside ?? '')})then` : 'else'),
  else: () => branch('if', 'else'),
  do: loop,
  where: grouped(({ inside, rest }) =>
    rest ? executable(`where(${spell(inside)})${spell(rest)}`) : opens('where', `where(${spell(inside)})`),
  ),
  'else where': (rest) =>
    branch('where', `elsewhere${takeGroup(rest) ? `(${spell(takeGroup(rest)?.inside ?? '')})` : ''}`),
  forall: grouped(({ inside, rest }) =>
    rest ? executable(`${concurrent(inside)};${spell(rest)};end do`) : opens('forall', concurrent(inside)),
  ),
  ...each('select case, select type, associate', (rest, keyword) =>
    opens(keyword as ConstructKind, keyword + spell(rest)),
  ),
  case: grouped(({ inside }) => branch('select case', `case(${spell(inside)})`)),
  // The grammar takes a second `rank (1)` for a call, so `select rank` is spelt as `select case`.
  'select rank': (rest) => opens('select rank', `select case${spell(rest)}`),
  rank: grouped(({ inside }) => branch('select rank', `case(${inside === '*' ? NO_NAME : spell(inside)})`)),
  ...each('type is, class is', grouped(typeGuard)),
  'case default': (_, keyword) => branch('select case', keyword),
  'rank default': () => branch('select rank', 'case default'),
  'class default': (_, keyword) => branch('select type', keyword),
  block: (rest) => (rest ? undefined : opens('block', 'block')),
  critical: (rest) => opens('critical', `critical${spell(rest)}`),
  'change team': (rest) => opens('team', `change team${spell(rest)}`),
  'go to': goTo,
  assign: (rest) =>
    executable(rest.replace(/^(\d*)(?:to)?(.*)/is, (_, label, name) => `assign ${label} to ${spell(name)}`)),
  entry: (rest) => executable(`entry ${spellSignature(rest)}`),
  ...each('stop, error stop', (rest, keyword) => executable(`${keyword} ${asKeywords(spell(rest), /,\$quiet=/i)}`)),
  pause: () => executable('pause'),
  ...each('read, write, inquire', transfer),
  ...each(
    'open, close, allocate, deallocate, nullify, lock, unlock, wait',
    grouped(({ inside, rest }, keyword) => executable(`${keyword}(${spell(inside)})${spell(rest)}`)),
  ),
  ...each('call, continue, return, exit, cycle, print, rewind, backspace, endfile, flush', plain),
  ...each('sync all, sync images, sync memory, sync team, form team, event post, event wait, fail image', plain),
  // DEC's words for `print` and `read`.
  type: (rest) => (/^[*\d'"]/.test(rest) ? plain(rest, 'print') : undefined),
  accept: (rest) => plain(rest, 'read'),
});

export function spellExecutable(text: string): Spelling | undefined {
  if (isAssignment(text)) return executable(spell(text));
  const name = /^[\w$]+:(?!:)/.exec(text)?.[0] ?? '';
  const spelling = afterKeyword(text.slice(name.length));
  return spelling && name ? { ...spelling, text: spell(name) + spelling.text } : spelling;
}
