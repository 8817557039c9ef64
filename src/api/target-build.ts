import { join } from 'node:path';
import type { Analysis } from '../analyse.js';
import { SourceChoice } from '../build/choice/choice.js';
import { reachedUnits } from '../build/choice/reach.js';
import { type Binary, buildBinary } from '../build/compile/binary.js';
import { type Retry, remedyBuild, remedyFiles } from '../build/remedies/remedies.js';
import type { Staging } from '../build/stage.js';
import { stage } from '../build/stage.js';
import { withRelativeMarkers } from '../build/staging/anonymous.js';
import { imageFiles } from '../build/staging/coarrays.js';
import { orderByUse } from '../build/staging/order.js';
import { unusedFlagWarnings } from '../build/staging/unused-flags.js';
import { dialectOf } from '../build/tools/toolchain.js';
import { type Diagnostic, FbindError } from '../diagnostics.js';
import type { Model } from '../model/data/package.js';
import { describePackage } from '../model/describe.js';
import { defaultOutDir, type Settings } from '../options/settings.js';
import { C_FILE } from '../options/sources.js';
import { validate } from '../options/validate.js';
import type { ReferenceEntry } from '../print/documents/entries.js';
import { referenceOf } from '../print/documents/entries.js';
import { printNative } from '../print/native.js';
import { emitEntrySources } from '../print/package/entry-sources.js';
import type { PrintedScript } from '../print/typescript/files.js';
import { printTypeScript } from '../print/typescript/files.js';
import { Identifiers } from '../print/typescript/identifiers.js';
import type { Context } from './context.js';
import { fingerprintOf, linkedFiles, sourceStamp } from './fingerprint.js';
import { installFiles } from './install-files.js';
import { emptyWarning, modelOptions, requireSuccess, withOpenedTypes, withoutFatalRoutines } from './planning.js';
import { readerOf } from './read.js';

export interface TargetBuild {
  settings: Settings;
  model: Model;
  identifiers: Identifiers;
  staging: Staging;
  script: PrintedScript;
  reference: ReferenceEntry[];
  /** The same for every target that is built from these sources and options. */
  sources: string;
  fingerprint: string;
  binary: Binary;
  /** All that was read or looked for, whether or not it is there. */
  watched: string[];
  diagnostics: Diagnostic[];
}

/** The package's name and folder, which its sources may decide. */
export interface Place {
  name: string;
  outDir: string;
}

/** One target's way through the stages. It keeps what it has read, and the choice of sources. */
export class TargetBuilder {
  readonly #context: Context;
  readonly #choice: SourceChoice;
  readonly #reader: () => Promise<Analysis>;
  #analysis?: Analysis;

  constructor(context: Context) {
    this.#context = context;
    this.#choice = new SourceChoice(context.settings);
    this.#reader = readerOf(this.#choice, context.toolchain);
  }

  async place(): Promise<Place> {
    const { settings } = this.#context;
    const name = settings.name ?? (await this.#read()).tree.name ?? 'untitled';
    validate({ name });
    return { name, outDir: settings.outDir ?? defaultOutDir(settings, name) };
  }

  /** `claim` gives the folder to work in. It is called once there is something to compile. */
  async build(name: string, claim: () => Promise<string>): Promise<TargetBuild> {
    const choice = this.#choice;
    for (;;) {
      const outcome = await this.#attempt(await this.#read(), name, claim).catch((error) => {
        if (!(error instanceof FbindError)) throw error;
        // What was left out on the way is often the cause.
        const isNew = (note: Diagnostic): boolean => !error.diagnostics.some(({ message }) => message === note.message);
        throw new FbindError([...choice.notes.filter(isNew), ...error.diagnostics]);
      });
      if (typeof outcome !== 'string') return outcome;
      if (outcome === 'plan') continue;
      choice.startAfresh();
      this.#analysis = undefined;
    }
  }

  async #read(): Promise<Analysis> {
    this.#analysis ??= await this.#reader();
    return this.#analysis;
  }

  /** Plans and builds as the choice now has it. */
  async #attempt(analysis: Analysis, name: string, claim: () => Promise<string>): Promise<TargetBuild | Retry> {
    const { settings, toolchain } = this.#context;
    const choice = this.#choice;
    const { tree } = analysis;
    const dialect = await dialectOf(toolchain, settings);
    const model = describePackage(tree, {
      ...modelOptions(name, settings, analysis.units),
      vendor: dialect.vendor,
      rejected: choice.rejected,
    });
    const [allUnits, notes] = withoutFatalRoutines(analysis, settings);
    const diagnostics = [
      ...analysis.diagnostics,
      ...choice.linkNotes,
      ...model.diagnostics,
      ...notes,
      ...emptyWarning(model),
      ...unusedFlagWarnings(settings, dialect),
    ];
    requireSuccess(diagnostics, settings);

    // The fingerprint covers the headers that the generated code includes, and then goes into that code.
    const added = [...imageFiles(settings, toolchain), ...remedyFiles(choice)];
    const nativeWith = printNative(model);
    const generated = nativeWith('');
    const unsigned = [...generated, ...added];
    const units = withOpenedTypes(reachedUnits(allUnits, unsigned, choice), model);
    const ingredients = { name, settings, toolchain, units, dialect };
    const draft = stage({ ...ingredients, fingerprint: '', native: unsigned });
    const identifiers = new Identifiers(model);
    const script = printTypeScript(model, identifiers);
    // As for gfortran, so that an addon and WebAssembly can share their wrappers.
    const shims =
      dialect.vendor === 'gfortran'
        ? generated
        : printNative({ ...model, options: { ...model.options, vendor: 'gfortran' } })('');
    const wrappers = [
      ...script.files.filter(({ path }) => path === 'src/index.ts'),
      ...shims.filter(({ runtime }) => !runtime),
    ];
    const sources = sourceStamp(settings, [...analysis.inputs, ...draft.inputs]);
    const fingerprint = fingerprintOf(
      settings,
      [...analysis.compiledInputs, ...draft.inputs],
      wrappers.map(({ content }) => content),
    );
    const native = [...nativeWith(fingerprint), ...added];
    const staging = stage({ ...ingredients, fingerprint, native });

    const { isPortable, name: target } = settings.target;
    const workDir = join(await claim(), isPortable ? target : '.');
    const folders = { sourceDir: join(workDir, 'sources'), objectDir: join(workDir, 'objects') };
    const isExpendable = (file: string): boolean => C_FILE.test(file) || !choice.standings.isLibrary(file);
    const workspace = {
      ...staging,
      ...(isPortable && withRelativeMarkers(staging.files)),
      ...folders,
      settings,
      toolchain,
      dialect,
      tree,
      isExpendable,
    };
    const binary = settings.compile
      ? await buildBinary(workspace, installFiles(staging.recipe, settings.target)).catch((failure) =>
          remedyBuild(failure, allUnits, native, choice),
        )
      : { files: emitEntrySources(name, orderByUse(native)), diagnostics: [] };
    if (typeof binary === 'string') return binary;
    return {
      settings,
      model,
      identifiers,
      sources,
      staging,
      script,
      reference: referenceOf(model, identifiers),
      fingerprint,
      binary,
      watched: [...analysis.inputs, ...staging.inputs, ...choice.missed, ...linkedFiles(settings)],
      diagnostics: [...diagnostics, ...binary.diagnostics],
    };
  }
}
