// Makes one package of this build's targets and of those that its folder already has.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PREBUILDS, type Present, presentTargets, RECORD_FILE, recordFile } from '../build/prebuild/records.js';
import type { PackageFile } from '../build/recipe.js';
import { anonymousRecipe, withRelativeMarkers } from '../build/staging/anonymous.js';
import type { Diagnostic } from '../diagnostics.js';
import type { ModelOptions } from '../model/options.js';
import { commandFile } from '../print/package/commands.js';
import { type Definition, declarationMap } from '../print/package/declaration-map.js';
import { GITIGNORE } from '../print/package/gitignore.js';
import { emitPackageJson } from '../print/package/manifest.js';
import { printRuntime } from '../print/package/package-runtime.js';
import { tracedFile } from '../print/package/traced.js';
import { printTypeScript } from '../print/typescript/files.js';
import { allNeeds, mergeVariants, type Needs, type Variant } from '../print/typescript/variants.js';
import { installFiles } from './install-files.js';
import { assetFiles, libraryFiles, packageFields } from './package-files.js';
import type { TargetBuild } from './target-build.js';

export type Builds = [TargetBuild, ...TargetBuild[]];

export interface Assembly {
  files: PackageFile[];
  /** What is in the folder and is to stay, and what is to go even if another build put it there. */
  kept: string[];
  replaced: string[];
  programs: string[];
  diagnostics: Diagnostic[];
}

interface Scripts {
  files: PackageFile[];
  definitions: Definition[];
  needs: Needs;
  fingerprints: string[];
  notes: Diagnostic[];
}

const MOST_NAMED = 6;

/** The one whose sources the package holds, for the systems that have no binary. Most of those are like Linux. */
export function leadingBuild(builds: Builds): TargetBuild {
  const native = builds.filter(({ settings }) => settings.target.backend === 'native');
  return native.find(({ settings: { target } }) => target.sizes.long === target.sizes.pointer) ?? builds[0];
}

function variantsNote(byTarget: [string, Variant][], widened: string[]): Diagnostic {
  const groups = new Map<string, string[]>();
  for (const [target, { fingerprint }] of byTarget)
    groups.set(fingerprint, [...(groups.get(fingerprint) ?? []), target]);
  const more = widened.length > MOST_NAMED ? ` and ${widened.length - MOST_NAMED} more` : '';
  const names = widened.slice(0, MOST_NAMED).map((name) => `'${name}'`);
  const union = names.length > 0 ? `; the types of ${names.join(', ')}${more} differ, and are declared as unions` : '';
  return {
    severity: 'note',
    message: `the targets need wrappers of their own (${[...groups.values()].map((each) => each.join(', ')).join('; ')})${union}`,
  };
}

function scriptsOf(builds: Builds, current: Present[], options: ModelOptions): Scripts {
  const leader = leadingBuild(builds);
  const { model, identifiers, fingerprint } = leader;
  const stored = current.flatMap(({ target, record }): [string, Variant][] =>
    record ? [[target, record.variant]] : [],
  );
  const fingerprints = [
    ...new Set([leader, ...builds, ...stored.map(([, variant]) => variant)].map((each) => each.fingerprint)),
  ];
  if (fingerprints.length === 1) {
    const isAsPrinted = options.backends.length === model.options.backends.length;
    const script = isAsPrinted ? leader.script : printTypeScript({ ...model, options }, identifiers);
    return { ...script, fingerprints, notes: [] };
  }
  const byTarget = [
    ...builds.map(({ settings, script, fingerprint }): [string, Variant] => [
      settings.target.name,
      script.variant(fingerprint),
    ]),
    ...stored,
  ];
  const all = fingerprints.flatMap((wanted) => byTarget.find(([, each]) => each.fingerprint === wanted)?.[1] ?? []);
  // The declarations follow the one that lacks the least.
  const size = ({ declarations }: Variant): number => declarations['index.d.ts']?.split('\n').length ?? 0;
  const variants = all.toSorted((a, b) => size(b) - size(a)) as [Variant, ...Variant[]];
  const { files, widened } = mergeVariants(variants);
  return {
    files: [...files, ...leader.script.files.filter(({ path }) => path === 'src/index.ts')],
    definitions: variants[0].fingerprint === fingerprint ? leader.script.definitions : [],
    needs: allNeeds(variants),
    fingerprints,
    notes: [variantsNote(byTarget, widened)],
  };
}

function staleWarning({ target }: Present): Diagnostic {
  return {
    severity: 'warning',
    message: `the binary for ${target} is from other sources, options or another fbind, and will not be loaded`,
    hint: `build it again with --target ${target}, or delete ${PREBUILDS}/${target}`,
  };
}

function recordsOf({ settings: { target }, sources, binary, script, fingerprint }: TargetBuild): PackageFile[] {
  if (!target.isPortable) return [];
  const paths = binary.files.map(({ path }) => path);
  return [recordFile(target.name, { backend: target.backend, sources, paths, variant: script.variant(fingerprint) })];
}

export function assemble(outDir: string, builds: Builds, documents: PackageFile[]): Assembly {
  const { settings, model, staging, fingerprint } = leadingBuild(builds);
  const { name } = model.options;
  const portable = builds.filter((build) => build.settings.target.isPortable);
  const present = presentTargets(outDir);
  const others = present.filter(({ target }) => !portable.some((build) => build.settings.target.name === target));
  const current = others.filter(({ record }) => builds.some(({ sources }) => sources === record?.sources));
  const backends = [
    ...new Set([...model.options.backends, ...current.flatMap(({ record }) => record?.backend ?? [])]),
  ].sort();
  const options = { ...model.options, backends };
  const scripts = scriptsOf(builds, current, options);
  const { programs } = scripts.needs;

  const binaries = [
    ...portable.flatMap(({ binary }) => binary.files.map(({ path }) => path)),
    ...current.flatMap(({ record }) => record?.paths ?? []),
  ];
  const hasBinaries = binaries.length > 0;
  const published = [
    ...(hasBinaries ? withRelativeMarkers(staging.files).files : staging.files),
    ...installFiles(hasBinaries ? anonymousRecipe(staging.recipe) : staging.recipe, settings.target),
    ...libraryFiles(staging.recipe),
    ...assetFiles(settings),
    ...documents,
    ...printRuntime(options, scripts.needs, scripts.fingerprints),
    ...scripts.files,
    ...programs.map(commandFile),
    declarationMap(scripts.definitions, staging.files),
  ];
  // With only binaries that travel, no addon is to be expected beside them.
  const addons = [
    ...(portable.length < builds.length ? scripts.fingerprints.map((each) => `${name}.${each}.node`) : []),
    ...(settings.compile ? [] : [`build/Release/${name}.node`]),
  ];
  published.push(tracedFile([...published.map(({ path }) => path), ...binaries], addons));
  const paths = [...published.map(({ path }) => path), ...binaries];
  const unpacked = paths.some((path) => path.startsWith(`${PREBUILDS}/`)) ? [`${PREBUILDS}/*/${RECORD_FILE}`] : [];
  const manifest = emitPackageJson(
    { name, paths, unpacked, programs, buildsOnInstall: !settings.compile && !hasBinaries },
    packageFields(settings),
  );
  return {
    files: [
      ...builds.flatMap((build) => [...build.binary.files, ...recordsOf(build)]),
      ...published,
      { path: 'package.json', content: manifest },
      // Once there, it is the user's to edit.
      ...(existsSync(join(outDir, GITIGNORE.path)) ? [] : [GITIGNORE]),
    ],
    kept: [
      GITIGNORE.path,
      ...others.flatMap((each) => each.paths),
      ...(settings.compile ? [] : [`${name}.${fingerprint}.node`]),
    ],
    replaced: present
      .filter((each) => !others.includes(each))
      .flatMap(({ record }) => record?.paths.filter((path) => path.startsWith(`${PREBUILDS}/`)) ?? []),
    programs,
    diagnostics: [...scripts.notes, ...others.filter((each) => !current.includes(each)).map(staleWarning)],
  };
}
