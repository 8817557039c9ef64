export function splitWords(text: string): string[];
export function splitCommand(text: string): string[];
export function findExecutable(program: string): string | undefined;
export const BINDING_HEADER_QUERY: string[];
export function bindingHeader(program: string, answer: string): string | undefined;
export function localHeaderArguments(): string[];
export function responseFile(words: string[]): string;
