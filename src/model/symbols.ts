import type { ModelOptions } from './options.js';

const FLANG_TAGS = { procedure: 'P', variable: 'E', constant: 'EC' };

/** What the linker calls an entity of a module. */
export function moduleSymbol(
  vendor: ModelOptions['vendor'],
  module: string,
  name: string,
  sort: keyof typeof FLANG_TAGS,
): string {
  const [home, own] = [module.toLowerCase(), name.toLowerCase()];
  return vendor === 'flang' ? `_QM${home}${FLANG_TAGS[sort]}${own}` : `__${home}_MOD_${own}`;
}
