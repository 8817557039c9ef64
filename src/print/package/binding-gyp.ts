/**
 * gyp compiles the C runtime and links; an action compiles the rest. No path or flag of the user's is written here,
 * since gyp would hand it to make and a shell unquoted.
 */
export function emitBindingGyp(name: string, runtimeSources: string[], linuxFlags: string[]): string {
  const target = {
    target_name: name,
    sources: runtimeSources,
    actions: [
      {
        action_name: 'fortran',
        message: 'Compiling Fortran',
        inputs: ['fbind-build.json'],
        outputs: ['build/fbind/link.rsp'],
        action: ['node', 'install/gyp.mjs'],
      },
    ],
    // make runs the compilers in build/.
    cflags: ['@fbind/runtime.rsp'],
    'cflags!': ['-Wall', '-Wextra'],
    ldflags: linuxFlags,
    libraries: ['@fbind/link.rsp'],
    xcode_settings: { OTHER_CFLAGS: ['@fbind/runtime.rsp'] },
  };
  return `${JSON.stringify({ targets: [target] }, null, 2)}\n`;
}
