#define NAPI_EXTERN __declspec(dllimport)
#define EXPORTED __declspec(dllexport)
#define FOR_ASSEMBLY __attribute__((used))
#define LABEL(name) ".globl " name "\n.balign 16\n" name ":\n"
#define AT_LOAD __attribute__((constructor(102)))

/*
 * libgfortran is inside the addon, and the linker's `--wrap` leads to the stand-ins for its functions. Those for the C
 * library's go into the addon's own import table.
 */
#define HOOK(result, name, symbol, parameters)      \
  result name parameters __asm__("__wrap_" symbol); \
  result name parameters

/* A weak definition does not satisfy other objects here, so the linker is told to define these. */
#define FALLBACK(symbol, function, parameters, arguments)
#define IS_OVERRIDDEN(symbol, function) false

#define C_FUNCTION(symbol) ({ extern void *__imp_##symbol; __imp_##symbol; })
#define LIBRARY_FUNCTION(symbol) NULL
#define PROVIDED(symbol) ({ extern void symbol(void); (void *)symbol; })
#define REPLACED(symbol) PROVIDED(__real_##symbol)

/*
 * GCC emulates `_Thread_local` with `malloc`, so this takes the system's own way. It leaves in r10 the address of this
 * thread's copy of a variable. `@secrel32` would be shorter, but the linker has it moved along with the addon.
 */
#define FIND_OWN(variable, percent)                                                             \
  "mov _tls_index(" percent "rip), " percent "eax\n mov " percent "gs:0x58, " percent "r10\n"     \
  "mov (" percent "r10, " percent "rax, 8), " percent "r10\n sub _tls_used(" percent "rip), " percent "r10\n" \
  "lea " variable "(" percent "rip), " percent "rax\n add " percent "rax, " percent "r10\n"

#define OWN_COPY(variable)                                                                    \
  ({                                                                                          \
    void *own_copy;                                                                           \
    __asm__(FIND_OWN(#variable, "%%") "mov %%r10, %0" : "=r"(own_copy) : : "rax", "r10", "cc"); \
    own_copy;                                                                                 \
  })

static inline struct thread *thread_record(void) { return OWN_COPY(fbind_thread); }

#define DEFINE_THIS_THREAD __attribute__((used, section(".tls$"))) thread fbind_thread = {0}
#define this_thread (*thread_record())
