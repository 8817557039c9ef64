export interface Front {
  title: string;
  author?: string;
}

/** One markup language. Each method takes plain text, and must keep it from being read as markup. */
export interface Format {
  /** Level 1 is the highest below the title. */
  heading(level: number, text: string): string;
  /** Running text. */
  paragraph(text: string): string;
  /** Lines whose layout matters; `language` is empty for comment text. */
  verbatim(text: string, language: string): string;
  /** Each term is code. */
  definitions(items: { term: string; text: string }[]): string;
  /** The whole file around the blocks. */
  document(front: Front, blocks: string[]): string;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
