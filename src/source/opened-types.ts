/**
 * Makes private types public in the text for the compiler, so that shims can name them. The user's own code must not see
 * a new name, which may clash with one of its own, so each `use` that would bring one in renames it.
 */
import type { SourceStatement } from './statement.js';

/** Both names are in lower case. */
export interface OpenedType {
  module: string;
  name: string;
}

/** Statements to put before one of the user's, or in its place. Each is a list of words, and none has blanks. */
export interface Edit {
  statements: string[][];
  replaces: boolean;
}

const USE = /^use(?:(?:,non_intrinsic)?::)?([a-z][\w$]*)(?:$|,(?!only:))/;
const PRIVATE_LIST = /^private(?:::)?([a-z](?:[\w$,]|\([^()]*\))*)$/;
const PRIVATE_TYPE = /^type(,.*)::([\w$]+)(.*)$/;

const wordsOf = (text: string): string[] => text.split(/(?<=[,(])/).filter(Boolean);

export const publishing = (names: string[]): string[][] => names.map((name) => ['public', '::', name]);

export function hidingFromUse({ text }: SourceStatement, opened: readonly OpenedType[]): Edit | undefined {
  const used = USE.exec(text.toLowerCase())?.[1];
  const statements = opened.flatMap(({ module, name }, index) =>
    module === used ? [['use', module, `, fbind_private_${index + 1} =>`, name]] : [],
  );
  return statements.length > 0 ? { statements, replaces: false } : undefined;
}

/** For a statement of the specification part of the module that has these types. */
export function droppingPrivate(statement: SourceStatement, names: string[]): Edit | undefined {
  const text = statement.text.toLowerCase();
  const listed = PRIVATE_LIST.exec(text)?.[1]?.split(',');
  if (listed?.some((name) => names.includes(name))) {
    const others = listed.filter((name) => !names.includes(name));
    return { statements: others.map((name) => ['private', '::', name]), replaces: true };
  }
  const [, attributes = '', name = '', parameters = ''] = PRIVATE_TYPE.exec(text) ?? [];
  const kept = attributes.replace(/,private(?=,|$)/, '');
  if (!names.includes(name) || kept === attributes) return undefined;
  return { statements: [['type', ...wordsOf(kept), '::', name, ...wordsOf(parameters)]], replaces: true };
}

/** With one word to a line, no line is too long for either form. */
export function linesOfWords(statements: string[][], form: 'fixed' | 'free'): string {
  const separator = form === 'fixed' ? '\n     &' : ' &\n      ';
  return statements.map((words) => `      ${words.join(separator)}\n`).join('');
}
