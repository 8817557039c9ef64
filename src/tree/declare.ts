/** Enters what a written declaration says into the declarations of a scope. */
import { fail } from '../diagnostics.js';
import { didYouMean } from '../suggest.js';
import { asFortran } from './expression.js';
import type { Access, Attribute, TypeParameterValue } from './nodes.js';
import type { Declaration } from './scope.js';
import {
  FORTRAN_ATTRIBUTES,
  PLAIN_ATTRIBUTES,
  type WrittenAttribute,
  type WrittenDeclaration,
  type WrittenEntity,
  type WrittenType,
} from './written.js';

const INTENTS = ['in', 'out', 'inout'] as const;

export function applyAttribute(
  { name, items: [first = ''], shape }: WrittenAttribute,
  declaration: Declaration,
  { location, inSignature }: WrittenDeclaration,
): void {
  const { variable } = declaration;
  if (PLAIN_ATTRIBUTES.has(name)) variable.attributes.add(name as Attribute);
  else if (shape) declaration.shape = shape;
  else if (name === 'bind') declaration.isBound = true;
  else if (name === 'codimension') variable.attributes.add('coarray');
  else if (name === 'external' || name === 'intrinsic') declaration[name] = true;
  else if (name === 'public' || name === 'private') variable.access = name;
  // The address in a Cray pointer is as wide as C's.
  else if (name === 'cray_pointer')
    declaration.type ??= { base: 'integer', bytes: { kind: 'integer', value: 8n }, text: 'integer*8' };
  else if (name === 'refused' && inSignature)
    declaration.refusal = first.replace(/^'|'$/g, '').replaceAll("''", "'") || 'its signature refuses it';
  else if (name === 'intent') {
    variable.intent =
      INTENTS.find((intent) => intent === first.toLowerCase()) ??
      fail(`there is no intent '${first}'`, { location, hint: didYouMean(first, INTENTS) });
    variable.intentOrigin = 'declared';
  } else if (!FORTRAN_ATTRIBUTES.includes(name) && !inSignature) {
    // Only what is near a known attribute is surely a mistake. Another may be new to the language.
    const hint = didYouMean(name, FORTRAN_ATTRIBUTES);
    if (hint) fail(`there is no attribute '${name}'`, { location, hint });
    declaration.refusal = `its attribute '${name}' is not known`;
  }
}

function withStar(type: WrittenType, star: TypeParameterValue): WrittenType {
  if (type.base === 'character') return { ...type, length: star };
  return { ...type, bytes: typeof star === 'string' ? { kind: 'unparsed', text: '*' } : asFortran(star) };
}

/** The part of a declaration that Fortran and signatures share: type, shape, place and doc comment. */
export function applyEntity({ type }: WrittenDeclaration, entity: WrittenEntity, declaration: Declaration): void {
  const { variable } = declaration;
  if (entity.shape) declaration.shape = entity.shape;
  if (entity.coarray) variable.attributes.add('coarray');
  if (!type) return;
  declaration.type = entity.star === undefined ? type : withStar(type, entity.star);
  variable.location = entity.location;
  variable.declaredType = type.text;
  variable.doc = entity.doc || variable.doc;
}

export function applyDeclaration(written: WrittenDeclaration, entity: WrittenEntity, declaration: Declaration): void {
  if (written.type && declaration.type && !written.inSignature) {
    const hint = `its type is already given at line ${declaration.variable.location.line}`;
    fail(`'${entity.name}' is declared twice`, { location: written.location, hint });
  }
  for (const attribute of written.attributes) applyAttribute(attribute, declaration, written);
  applyEntity(written, entity, declaration);
  if (entity.initializer) declaration.initializer = asFortran(entity.initializer);
}

export function accessIn(attributes: WrittenAttribute[]): Access | undefined {
  return attributes.map(({ name }) => name).find((name) => name === 'public' || name === 'private');
}
