#define NAPI_EXTERN EXPORTED
#define LABEL(name) ".globl _" name "\n.private_extern _" name "\n.balign 16\n_" name ":\n"
/* Mach-O has no priorities. Constructors run in the order of the link, where the runtime comes first. */
#define AT_LOAD __attribute__((constructor))

/* Hidden, or the loader would let the first addon's definition serve all. */
#define FALLBACK(symbol, function, parameters, arguments) \
  __attribute__((weak, visibility("hidden"))) void symbol parameters { function arguments; }
/* A library takes each symbol from the one that it was linked with, and so never from an addon. */
#define IS_OVERRIDDEN(symbol, function) false
