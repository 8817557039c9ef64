/* What the runtime needs of the system and the processor. This file and system.c alone ask which they are. */
#define STRINGIFY(text) #text
#define EXPANDED(text) STRINGIFY(text)
#define SYMBOL(name) EXPANDED(__USER_LABEL_PREFIX__) name

/*
 * A system's header defines:
 *   NAPI_EXTERN, EXPORTED, FOR_ASSEMBLY and LABEL(name), which say who sees a symbol;
 *   AT_LOAD, for a function that runs ahead of the user's constructors;
 *   HOOK(result, name, symbol, parameters), which defines a stand-in for `symbol` inside this addon alone;
 *   FALLBACK(symbol, function, parameters, arguments), which defines `symbol` as `function` unless the user's code
 *     has its own, and IS_OVERRIDDEN(symbol, function), which is true if shared libraries already get that one;
 *   C_FUNCTION(symbol), REPLACED(symbol) and PROVIDED(symbol): the address of a function of the C library, of one of
 *     libgfortran's that has a stand-in, and of any other of libgfortran's;
 *   LIBRARY_FUNCTION(symbol), the address of one that a shared library may have, or null;
 *   DEFINE_THIS_THREAD, after which `this_thread` is a record for each thread, reached with no call of `malloc`.
 */
#ifdef _WIN32
#include "windows/symbols.h"
#else
#include "posix/symbols.h"
#ifdef __APPLE__
#include "macos/symbols.h"
#else
#include "linux/symbols.h"
#endif
#endif

typedef struct call call;
typedef struct thread thread;
typedef struct hook hook;

/* Notes in `left` where the present stack is left, and goes on where `entered` was. There the result is null. */
void *fbind_switch(char **left, char *entered);
/* Leaves the present stack likewise, runs `function` below `top`, and then goes on where `left` says by then. */
void *fbind_start(char **left, char *top, void (*function)(call *), call *call);
/*
 * A callback is a stub that notes its own number and goes on to the Fortran trampoline of its interface, so that
 * each JavaScript function has an address for Fortran to keep.
 */
extern const char fbind_stubs[];
enum { STUB_BYTES = 16 };

/*
 * Fortran may set a rounding mode, flush small numbers to zero or turn traps on, and gfortran does not always undo that.
 * JavaScript shares the processor's setting, and has to find it as it left it.
 */
__attribute__((always_inline)) static inline bool modes_are_changed(void);
static void reset_modes(void);

typedef struct {
  _Alignas(16) char bytes[64];
} saved_modes;

static void save_modes(saved_modes *saved);
static void restore_modes(const saved_modes *saved);

/*
 * Some processors move a line of the cache at once, and can leave any of its lanes alone. Where `moves_lines` says so,
 * these fill a copy and its snapshot, and write back the items in which the two differ. A copy is aligned to its items.
 */
#if defined(__x86_64__) && defined(__linux__)
#define HAS_WIDE_MOVES 1
__attribute__((always_inline)) static inline bool moves_lines(size_t item);
static void copy_lines_twice(char *copy, char *snapshot, const char *from, size_t bytes);
static void put_changed_lines(char *to, const char *copy, const char *snapshot, size_t items, size_t item);
#else
#define HAS_WIDE_MOVES 0
#define moves_lines(item) false
#define copy_lines_twice(...) (void)0
#define put_changed_lines(...) (void)0
#endif

/* Reserves addresses only: memory is taken as Fortran touches it. Null if there is no room. */
static char *map_stack(size_t size);
static void unmap_stack(char *stack, size_t size);
/* Gives back the memory below `stack_top` that an overflow touched. */
static void shrink_stack(thread *thread);
/* Has the faults that damage nothing go to `fail_after_fault`. */
static void catch_faults(void);

static size_t block_size(void *memory);
/* For fresh memory that is about to be filled, whose small pages would cost many times more than the filling. */
static void advise_large_pages(char *data, size_t bytes);
static size_t resident_bytes(void);

static bool is_main_thread(void);
static int processor_count(void);
/* Returns once every other thread has seen what this one has written. */
static void fence_all_threads(void);
/* Waits at most so long for the other end of a pipe to be closed. */
static bool pipe_has_ended(int descriptor, int milliseconds);
static void sleep_for(int milliseconds);
/* Makes the programs that this process starts end with it. */
static void bind_offspring(void);
static void end_with_offspring(void);

/* In UTF-8. */
typedef struct {
  char text[4096];
} path;

static bool is_relative(const char *name);
/* The one name of an existing file, with links and dots resolved, and `/` between its parts. Else empty, and false. */
static bool resolve_path(const char *name, path *resolved);
/* Never replaces a file, and leaves no part of one. */
static bool copy_file(const char *from, const char *to);
static void remove_folder(const char *folder);

/* Calls `note_own_library` for each library that the addon links, and then `share_with` for every other addon. */
static void find_neighbours(void);
/* Calls `offer_import` for each function that a library imports. */
static void hook_libraries(void);
/* The stand-ins that only this system needs, up to one with no symbol. */
static const hook *system_hooks(void);
static void write_import(void **import, void *function);
/* The file that holds the code at an address. Empty if there is none. */
static void find_owner(const void *address, path *file);
