# fbind must be given the macros and the flags about kinds that the Fortran is compiled with.
wrap = [fbind, '--quiet', '--no-compile', '-m', 'pendulum', '-o', meson.current_build_dir()]

# fbind takes only a folder that is empty or its own, so it runs once before Meson puts files there.
run_command(wrap, sources, check: true)

generated = custom_target(
  'wrappers',
  input: sources,
  output: ['index.js', 'pendulum-runtime.c', 'pendulum-runtime.f90', 'pendulum-shim.c', 'pendulum-shim.f90'],
  depfile: 'pendulum.d',
  command: [wrap, '--depfile', '@DEPFILE@', '@INPUT@'],
)

shared_module(
  'pendulum',
  sources, generated[1], generated[2], generated[3], generated[4],
  name_prefix: '',
  name_suffix: 'node',
  c_args: ['-fvisibility=hidden', '-I' + run_command(fbind, '--print-include-dir', check: true).stdout().strip()],
  fortran_args: ['-frecursive', '-ffree-line-length-none'],
  dependencies: [dependency('threads'), meson.get_compiler('c').find_library('dl', required: false)],
  link_language: 'fortran',
  link_args: ['-Wl,-z,defs,-z,now,-z,nodelete,-Bsymbolic,--no-as-needed'],
)
