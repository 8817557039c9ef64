# cmake -S . -B build && cmake --build build
# node -p "require('./build/wave').phase_speed(100, 20)"
cmake_minimum_required(VERSION 3.21)
project(wave LANGUAGES C Fortran)

find_program(FBIND fbind REQUIRED)
find_package(Threads REQUIRED)
execute_process(COMMAND ${FBIND} --print-include-dir
  OUTPUT_VARIABLE node_api_headers OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

set(sources ${CMAKE_CURRENT_SOURCE_DIR}/wave.f90)
set(package ${CMAKE_CURRENT_BINARY_DIR}/wave)
set(wrappers wave-runtime.c wave-runtime.f90 wave-shim.c wave-shim.f90)
list(TRANSFORM wrappers PREPEND ${package}/)

# fbind must be given the macros and the flags about kinds that the Fortran is compiled with.
add_custom_command(
  OUTPUT ${package}/index.js ${wrappers}
  COMMAND ${FBIND} --quiet --no-compile -m wave -o ${package} --depfile wave.d
          --f90exec=${CMAKE_Fortran_COMPILER} ${sources}
  DEPENDS ${sources}
  DEPFILE wave.d
  VERBATIM)

add_library(addon MODULE ${sources} ${wrappers})
set_target_properties(addon PROPERTIES
  OUTPUT_NAME wave PREFIX "" SUFFIX .node LIBRARY_OUTPUT_DIRECTORY ${package}
  C_STANDARD 11 C_VISIBILITY_PRESET hidden LINKER_LANGUAGE Fortran)
target_include_directories(addon PRIVATE ${node_api_headers})
target_compile_options(addon PRIVATE $<$<COMPILE_LANGUAGE:Fortran>:-frecursive -ffree-line-length-none>)
target_link_libraries(addon PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
target_link_options(addon PRIVATE LINKER:-z,defs,-z,now,-z,nodelete,-Bsymbolic,--no-as-needed)
