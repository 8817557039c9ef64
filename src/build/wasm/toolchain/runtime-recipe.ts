// How LLVM's Fortran runtime is made to fit code that flang compiled for x86-64, and to run with no operating system.
// What it then lacks is in templates/native/wasm.c.

export const LLVM_VERSION = 19;

/** The parts of LLVM's sources that are needed. */
export const SOURCE_PARTS = ['flang/runtime', 'flang/include', 'flang/lib/Decimal', 'flang/LICENSE.TXT'];
export const SOURCE_FOLDERS = ['runtime', 'lib/Decimal'];
/** These end the process, or start another. */
export const LEFT_OUT = ['stop.cpp', 'execute.cpp'];
export const BINDING_HEADER = 'include/flang/ISO_Fortran_binding.h';

const WIDE = 'unsigned long long';
const IO_FAILED =
  '{ va_list ap; va_start(ap, msg); fbind_io_failed(iostatOrErrno, sourceFileName(), sourceLine(), ' +
  'msg ? msg : IostatErrorString(iostatOrErrno), ap); }';

export const EDITS: [file: string, from: string, to: string][] = [
  // Descriptors, and the tables of namelists and of defined I/O, have 64-bit fields.
  [BINDING_HEADER, 'ptrdiff_t CFI_index_t', 'long long CFI_index_t'],
  [BINDING_HEADER, '  size_t elem_len;', `  ${WIDE} elem_len;`],
  ['runtime/namelist.h', 'std::size_t items{0}', `${WIDE} items{0}`],
  ['runtime/non-tbp-dio.h', 'std::size_t items{0}', `${WIDE} items{0}`],
  // The address of a finaliser is a `c_funptr`.
  ['runtime/type-info.h', 'ProcedurePointer proc_{', 'alignas(8) ProcedurePointer proc_{'],
  // The user's procedures for defined I/O take 64-bit lengths.
  ['runtime/descriptor-io.cpp', 'std::size_t, std::size_t)>()', `${WIDE}, ${WIDE})>()`],
  ['runtime/descriptor-io.cpp', 'std::size_t)>()', `${WIDE})>()`],
  // The size of an allocation does not wrap at 32 bits.
  ['runtime/descriptor.cpp', '{Elements() * elementBytes}', '{fbind_bytes(&raw_)}'],
  ['runtime/pointer.cpp', '{pointer.Elements() * elementBytes}', '{fbind_bytes(&pointer.raw())}'],
  // An I/O error that the program does not handle is told from other crashes.
  ['runtime/io-error.cpp', '// I/O error not caught!', IO_FAILED],
];

export const ADDED_FILES: Record<string, string[]> = {
  'runtime/config.h': ['#define HAVE_STRERROR_R 1'],
  'runtime/pthread.h': ['#define pthread_t int', '#define pthread_mutex_t int'],
  'runtime/prelude.h': [
    ...['INVALID', 'DIVBYZERO', 'OVERFLOW', 'UNDERFLOW', 'INEXACT'].map((flag) => `#define FE_${flag} 0`),
    'extern "C" {',
    'int mkstemp(char *);',
    'unsigned long fbind_bytes(const void *);',
    'void fbind_io_failed(int, const char *, int, const char *, __builtin_va_list);',
    '}',
  ],
};

const MACROS = ['NDEBUG', 'FLANG_LITTLE_ENDIAN=1', 'RT_USE_PSEUDO_LOCK=1'];
const EMULATED = ['PROCESS_CLOCKS', 'SIGNAL'].map((part) => `_WASI_EMULATED_${part}`);

export const FLAGS = {
  all: ['-Os', '-w', '-I.', '-I../include', ...[...MACROS, ...EMULATED].map((macro) => `-D${macro}`)],
  cxx: ['-std=c++17', '-fno-exceptions', '-Wno-c++11-narrowing', '-include', 'prelude.h'],
  /** Where speed counts for more than size. */
  ofFile: { 'matmul.cpp': ['-O2', '-msimd128'] } as Record<string, string[]>,
};
