/* The parts that implement system.h for this system and processor. */
#if defined(__x86_64__)
#include "processors/x64.c"
#elif !defined(__aarch64__) || defined(_WIN32)
#error "fbind packages need x86-64, or AArch64 on a system other than Windows"
#endif

#if HAS_WIDE_MOVES
#include "processors/x64-wide.c"
#endif

#ifdef _WIN32
#include "processors/x64-windows.c"
#include "windows/files.c"
#include "windows/stacks.c"
#include "windows/faults.c"
#include "windows/process.c"
#include "windows/c-library.c"
#include "windows/libraries.c"
#include "windows/node-api.c"
#else
#ifdef __x86_64__
#include "processors/x64-posix.c"
#else
#include "processors/arm64.c"
#endif
#ifdef __APPLE__
#include "macos/kernel.c"
#include "macos/libraries.c"
#else
#include "linux/kernel.c"
#include "linux/libraries.c"
#endif
#include "posix/files.c"
#include "posix/stacks.c"
#include "posix/signals.c"
#include "posix/process.c"
#endif
