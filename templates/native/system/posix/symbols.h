#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#define EXPORTED __attribute__((visibility("default")))
#define FOR_ASSEMBLY __attribute__((used, visibility("hidden")))

#define HOOK(result, name, symbol, parameters)                                          \
  __attribute__((visibility("hidden"))) result name parameters __asm__(SYMBOL(symbol)); \
  result name parameters

#define C_FUNCTION(symbol) dlsym(RTLD_DEFAULT, #symbol)
#define REPLACED(symbol) dlsym(RTLD_NEXT, #symbol)
#define LIBRARY_FUNCTION(symbol) dlsym(RTLD_NEXT, #symbol)
#define PROVIDED(symbol) dlsym(RTLD_NEXT, #symbol)

#define DEFINE_THIS_THREAD static _Thread_local thread this_thread
