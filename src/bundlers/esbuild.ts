import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { BuildOptions, BuildResult, OutputFile, Plugin, PluginBuild } from 'esbuild';
import { createEsbuildPlugin } from 'unplugin';
import { writeIfChanged } from '../build/disk.js';
import { hash } from '../build/stamps.js';
import { fail } from '../diagnostics.js';
import type { Options } from '../options/types.js';
import { Hold } from './hold.js';
import { type Bundler, type HookContext, pluginFor } from './plugin.js';

function settingsOf(context: HookContext): BuildOptions {
  const native = context.getNativeBuildContext?.();
  return native?.framework === 'esbuild' ? native.build.initialOptions : {};
}

/** Unlike `document.currentScript`, this holds in a worker, and after the script has first run. */
const CLASSIC_SCRIPT_URL = String.raw`/[\w-]+:\/\/.*?(?=:\d+:\d+)/.exec(new Error().stack)?.[0] ?? location.href`;

function chunkUrl({ platform = 'browser', format }: BuildOptions): string {
  if (format === 'esm' || (platform === 'neutral' && !format)) return 'import.meta.url';
  if (platform === 'browser') return CLASSIC_SCRIPT_URL;
  return "process.getBuiltinModule('node:url').pathToFileURL(__filename)";
}

function outputFile(path: string, content: Buffer): OutputFile {
  return {
    path,
    contents: content,
    hash: hash(content),
    get text() {
      return content.toString();
    },
  };
}

function finish(hold: Hold, settings: BuildOptions, { metafile, outputFiles }: BuildResult): void {
  const { absWorkingDir = '.', outdir, outfile } = settings;
  const top = resolve(absWorkingDir, outdir ?? dirname(outfile ?? '.'));
  const chunks = Object.entries(metafile?.outputs ?? {})
    .filter(([, { inputs }]) => Object.keys(inputs).some((input) => input.endsWith('.js')))
    .map(([path]) => resolve(absWorkingDir, path))
    .map((path) => {
      const kept = outputFiles?.find((each) => each.path === path);
      const code = outputFiles ? (kept?.text ?? '') : readFileSync(path, 'utf8');
      const placed = hold.placed(code, relative(top, path));
      if (kept) kept.contents = Buffer.from(placed);
      else if (placed !== code) writeFileSync(path, placed);
      return placed;
    });
  for (const { path, content } of hold.filesFor(chunks)) {
    if (outputFiles) outputFiles.push(outputFile(join(top, path), content));
    else writeIfChanged(join(top, path), content);
  }
}

export default function fbind(options: Options = {}): Plugin {
  const hold = new Hold();
  const bundler: Bundler = {
    platformOf: (context) => (settingsOf(context).platform === 'node' ? 'server' : 'browser'),
    carry(context, script) {
      const settings = settingsOf(context);
      if (!settings.outdir && !settings.outfile)
        fail("a package's binary has to be written beside the bundle", { hint: 'give esbuild an outdir or outfile' });
      return hold.add(script, chunkUrl(settings));
    },
  };
  const esbuild = {
    onLoadFilter: /\.(js|[fF]\w*|src)$/,
    setup({ initialOptions, onEnd }: PluginBuild) {
      if (!initialOptions.outdir && !initialOptions.outfile) return;
      initialOptions.metafile = true;
      onEnd((result) => finish(hold, initialOptions, result));
    },
  };
  return createEsbuildPlugin<void, false>(() => ({ ...pluginFor(bundler, options), esbuild }))();
}
