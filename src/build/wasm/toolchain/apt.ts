// Downloads from the system's package archives, with no root rights and no change to the system's files.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../../../diagnostics.js';
import type { ReportingOptions } from '../../../options/types.js';
import { execute } from '../../tools/process.js';

export async function run(command: string[], options: ReportingOptions, cwd?: string): Promise<string> {
  const { ok, stdout, stderr } = await execute(command, options, { cwd });
  return ok ? stdout : fail(`${command[0]} failed:\n${stderr.trim().split('\n').slice(-10).join('\n')}`);
}

/** A list of archives, in either of apt's formats, with their sources as well as their binaries. */
export function withSourcePackages(list: string): string {
  return list
    .replace(/^Types:.*$/gim, 'Types: deb deb-src')
    .replace(/^[ \t]*deb-src[ \t].*\n?/gm, '')
    .replace(/^[ \t]*deb([ \t].*)$/gm, 'deb$1\ndeb-src$1');
}

/** An apt with lists of its own in a scratch folder, into which it also downloads. */
export class PrivateApt {
  private constructor(
    private readonly folder: string,
    private readonly options: ReportingOptions,
  ) {}

  static async open(folder: string, options: ReportingOptions): Promise<PrivateApt> {
    for (const part of ['archives', 'lists/partial', 'cache']) mkdirSync(join(folder, part), { recursive: true });
    const parts = '/etc/apt/sources.list.d';
    const lists = [
      '/etc/apt/sources.list',
      ...(existsSync(parts) ? readdirSync(parts) : []).map((name) => join(parts, name)),
    ];
    for (const [index, file] of lists.entries()) {
      const extension = /\.(list|sources)$/.exec(file)?.[0];
      if (!extension || !existsSync(file)) continue;
      writeFileSync(join(folder, 'archives', `${index}${extension}`), withSourcePackages(readFileSync(file, 'utf8')));
    }
    const apt = new PrivateApt(folder, options);
    // An archive that cannot be reached need not be the one that has LLVM.
    await execute(apt.#command(['update']), options);
    return apt;
  }

  get(words: string[]): Promise<string> {
    return run(this.#command(words), this.options, this.folder);
  }

  #command(words: string[]): string[] {
    const places = {
      'Etc::SourceParts': 'archives',
      'Etc::SourceList': 'none',
      'State::Lists': 'lists',
      Cache: 'cache',
    };
    const settings = Object.entries(places).flatMap(([name, part]) => [
      '-o',
      `Dir::${name}=${join(this.folder, part)}`,
    ]);
    return ['apt-get', ...settings, '-o', 'Acquire::Languages=none', ...words];
  }
}
