// Asks conda-forge which packages make up a toolchain on this machine.
import type { Platform, SolvedPackage } from '@conda-org/rattler';
import { fail } from '../../../diagnostics.js';

export interface CondaPackage {
  name: string;
  version: string;
  url: string;
  bytes: number;
  sha256: string;
}

/** What conda's packages may assume of a system that runs Node 20. The solver takes these as installed. */
const SYSTEM = { __unix: '0', __linux: '4.18', __glibc: '2.28', __osx: '11.0', __win: '10' };

function installed([packageName, version]: [string, string]): Partial<SolvedPackage> {
  const filename = `${packageName}-${version}-0.conda`;
  return {
    packageName,
    version,
    filename,
    build: '0',
    url: `file:///${filename}`,
    repoName: 'system',
    depends: [],
    subdir: 'noarch',
  };
}

/** The packages for these specifications, or nothing if conda-forge has no such set. */
export async function solve(specifications: string[], platform: string): Promise<CondaPackage[] | undefined> {
  const { simpleSolve } = await import('@conda-org/rattler');
  const platforms = [platform, 'noarch'] as Platform[];
  const solved = await simpleSolve(
    specifications,
    ['conda-forge'],
    platforms,
    Object.entries(SYSTEM).map(installed),
  ).catch((error) => {
    if (/^(Error: )?Cannot solve/i.test(String(error))) return undefined;
    fail(`cannot read the list of conda-forge's packages: ${String(error).split('\n')[0]}`, {
      hint: 'check the network',
    });
  });
  return solved
    ?.filter(({ packageName }) => !(packageName in SYSTEM))
    .map(({ packageName: name, version, url, size = 0n, sha256 = '' }) => ({
      name,
      version,
      url,
      bytes: Number(size),
      sha256,
    }));
}
