// One fpm.toml, with the features that are asked for laid over it.
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { fail } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import { readText } from '../config.js';

export type Table = Record<string, unknown>;

/** What features may be conditional on, in fpm's names, such as `gfortran` and `linux`. */
export interface FpmPlatform {
  compiler: string;
  system: string;
}

/** What the command line, or a dependency's entry, asks of a package. */
export interface FeatureRequest {
  profile?: string;
  features?: string[];
}

const BUILT_IN_PROFILES = ['debug', 'release'];
const FLAG_KEYS = ['flags', 'c-flags', 'cxx-flags', 'link-time-flags'];

export function table(value: unknown): Table {
  return typeof value === 'object' && value !== null ? (value as Table) : {};
}

export function text(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** fpm takes one string wherever it takes a list. */
export function list(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

export function readToml(file: string): Table {
  try {
    return parse(readText(file));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    fail(error.message.split('\n')[0] ?? '', { location: { file, line: error.line, column: error.column } });
  }
}

/** The file that holds the version, where the manifest names one instead of a number. */
export function versionFile(manifest: Table, file: string): string | undefined {
  const holder = join(dirname(file), text(manifest.version) ?? '');
  return existsSync(holder) && statSync(holder).isFile() ? holder : undefined;
}

export function versionOf(manifest: Table, file: string): string | undefined {
  const holder = versionFile(manifest, file);
  return holder ? readText(holder).trim().split('\n')[0] : text(manifest.version);
}

function featureNames(manifest: Table, file: string, { profile, features }: FeatureRequest): string[] {
  if (profile !== undefined && features) fail(`a profile and features are both asked of ${file}: fpm takes only one`);
  if (features) return features;
  const profiles = table(manifest.profiles);
  if (profile === undefined) return list(profiles.default);
  if (BUILT_IN_PROFILES.includes(profile)) return [...list(profiles.default), ...list(profiles[profile] ?? profile)];
  if (Object.hasOwn(profiles, profile)) return list(profiles[profile]);
  const known = [...new Set([...Object.keys(profiles), ...BUILT_IN_PROFILES])];
  fail(`${file} has no profile '${profile}'`, { hint: didYouMean(profile, known) ?? `it has ${known.join(', ')}` });
}

/** A feature's own settings, and then those for this compiler, this system or both. */
function variantsOf(feature: Table, platform: FpmPlatform): Table[] {
  const compilers = platform.compiler === 'flang' ? ['flang', 'flang-new'] : [platform.compiler];
  const narrower = Object.keys(feature).filter((key) => [...compilers, platform.system].includes(key));
  return [feature, ...narrower.flatMap((key) => variantsOf(table(feature[key]), platform))];
}

/** Tables are joined and lists appended; of two plain values the later counts. */
function merged(base: unknown, added: unknown, key = ''): unknown {
  if (base === undefined) return added;
  if (FLAG_KEYS.includes(key)) return `${base} ${added}`;
  if (Array.isArray(base) || Array.isArray(added) || ['macros', 'suffixes', 'link'].includes(key)) {
    return [base, added].flat();
  }
  if (typeof base !== 'object' || typeof added !== 'object') return added;
  const entries = Object.entries(table(added)).map(([name, value]) => [name, merged(table(base)[name], value, name)]);
  return { ...base, ...Object.fromEntries(entries) };
}

export function readManifest(file: string, request: FeatureRequest, platform: FpmPlatform): Table {
  const manifest = readToml(file);
  const features = table(manifest.features);
  const variants = featureNames(manifest, file, request).flatMap((name) => {
    if (Object.hasOwn(features, name)) return variantsOf(table(features[name]), platform);
    // fpm's own two hold only flags about speed and checking, for which fbind has options.
    if (BUILT_IN_PROFILES.includes(name)) return [];
    return fail(`${file} has no feature '${name}'`, { hint: didYouMean(name, Object.keys(features)) });
  });
  return variants.reduce((all, { description, ...variant }) => table(merged(all, variant)), manifest);
}
