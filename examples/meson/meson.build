# meson setup build && meson compile -C build
# node -p "require('./build/pendulum').period(1, 0.5)"
project('pendulum', 'c', 'fortran', default_options: ['buildtype=release', 'c_std=gnu11', 'b_asneeded=false'])

fbind = find_program('fbind')
sources = files('pendulum.f90')

# Meson puts a target's outputs into the build folder of its own meson.build, so the package gets one to itself.
subdir('pendulum')
