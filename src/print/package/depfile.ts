function escapePath(path: string): string {
  return path.replace(/[ #]/g, '\\$&').replaceAll('$', '$$$$');
}

/** One rule in the subset of Make's syntax that Ninja and CMake also read. */
export function emitDepfile(target: string, inputs: string[]): string {
  return `${[`${escapePath(target)}:`, ...inputs.map(escapePath)].join(' \\\n  ')}\n`;
}
