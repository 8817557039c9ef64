import type { Variable } from '../tree/nodes.js';
import { printDeclaration } from '../tree/print.js';
import type { Parameter } from './parameters.js';
import type { ReferenceEntry } from './reference.js';

export type Described = ReferenceEntry['parameters'][number];

export function describe(
  { variable, notes }: Pick<Parameter, 'variable' | 'notes'>,
  name: string,
  original: Variable = variable,
): Described {
  const doc = variable.doc.replace(/\s*\n\s*/g, ' ').trim();
  const sentence = doc && notes.length > 0 && !/[.!?]$/.test(doc) ? `${doc}.` : doc;
  return { name, declaration: printDeclaration(original), doc: [sentence, ...notes].filter(Boolean).join(' ') };
}

const line = ({ declaration, doc }: Described): string => `\`${declaration}\`${doc ? ` ${doc}` : ''}`;

/** The TSDoc of a wrapper. */
export function functionDoc(doc: string, inputs: Described[], outputs: Described[]): string {
  const [only] = outputs;
  const returns =
    only && outputs.length === 1
      ? [`@returns ${line(only)}`]
      : outputs.length > 1
        ? ['@returns', ...outputs.map((each) => `- ${each.name}: ${line(each)}`)]
        : [];
  const tags = [...inputs.map((each) => `@param ${each.name} - ${line(each)}`), ...returns];
  return [doc, tags.join('\n')].filter(Boolean).join('\n\n');
}

export function variableDoc(variable: Variable): string {
  return [variable.doc, `\`${printDeclaration(variable)}\``].filter(Boolean).join('\n\n');
}
