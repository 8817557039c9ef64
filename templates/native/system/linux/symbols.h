/* Weak, so that the link can insist on every other symbol. */
#define NAPI_EXTERN __attribute__((weak, visibility("default")))
#define LABEL(name) ".globl " name "\n.hidden " name "\n.balign 16\n" name ":\n"
#define AT_LOAD __attribute__((constructor(101)))

#define FALLBACK(symbol, function, parameters, arguments) EXPORTED void symbol parameters __attribute__((weak, alias(#function)));
#define IS_OVERRIDDEN(symbol, function) (symbol != function)
