export type UnitKind = 'module' | 'submodule' | 'program' | 'block data' | 'subroutine' | 'function' | 'procedure';

export type ConstructKind =
  | 'if'
  | 'do'
  | 'forall'
  | 'where'
  | 'select case'
  | 'select type'
  | 'select rank'
  | 'block'
  | 'associate'
  | 'critical'
  | 'team';

/** All that an `end` closes. */
export type BlockKind = UnitKind | ConstructKind | 'interface' | 'type' | 'enum' | 'structure';

/** A statement as the grammar reads it, and what it does to the nesting. */
export type Spelling =
  /** A `format` has no text, and is left out. */
  | { role: 'specification' | 'executable' | 'contains'; text: string }
  /** `until` is the label that ends a `do`, and `standIn` is a plain heading for one that cannot be read. */
  | { role: 'opens'; block: BlockKind; text: string; until?: number; standIn?: string }
  | { role: 'branch'; block: ConstructKind; text: string };

/** The one statement that the grammar allows nearly everywhere. It stands for one that the grammar does not see. */
export const PLACEHOLDER = "include''";

/** For each keyword, how to spell the statement from what follows it. Nothing means that it is no such statement. */
export type Rules = Record<string, (rest: string, keyword: string) => Spelling | undefined>;

/** Makes a function that applies the rule of the keyword at the start of a statement without blanks. */
export function byKeyword(rules: Rules): (text: string) => Spelling | undefined {
  const keywords = new Map(Object.keys(rules).map((keyword) => [keyword.replaceAll(' ', ''), keyword]));
  const pattern = new RegExp(`^(?:${[...keywords.keys()].sort((a, b) => b.length - a.length).join('|')})`, 'i');
  return (text) => {
    const written = pattern.exec(text)?.[0] ?? '';
    const keyword = keywords.get(written.toLowerCase());
    return keyword ? rules[keyword]?.(text.slice(written.length), keyword) : undefined;
  };
}

/** One rule for each of the keywords, which commas part. */
export function each(keywords: string, rule: Rules[string]): Rules {
  return Object.fromEntries(keywords.split(', ').map((keyword) => [keyword, rule]));
}
