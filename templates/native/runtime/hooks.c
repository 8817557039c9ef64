/*
 * Puts the runtime's stand-ins in place. Code inside the addon gets them from the linker. Shared libraries of Fortran
 * have their import tables changed at load time. A stand-in that finds no call of its own package hands on to what was
 * there before, which may be another package's: so packages share libraries and yet catch only their own errors.
 */

/* What a library has in common with this addon. Each includes those before it. */
typedef enum { ANY_LIBRARY, HOLDS_FORTRAN, SAME_HEAP, SAME_LIBGFORTRAN } kinship;

struct hook {
  const char *symbol;
  void *stand_in;
  /* Null for a stand-in that hands nothing on. */
  void **next;
  kinship needs;
};

#define C_HOOKS(HOOKED)                                                                                        \
  HOOKED(malloc, on_malloc, SAME_HEAP) HOOKED(calloc, on_calloc, SAME_HEAP) HOOKED(realloc, on_realloc, SAME_HEAP) \
  HOOKED(free, on_free, SAME_HEAP) HOOKED(exit, on_exit_process, HOLDS_FORTRAN) HOOKED(abort, on_abort_process, HOLDS_FORTRAN)

/* A statement has to reach the libgfortran that holds its unit. src/build/targets/runtime-symbols.ts reads this list too. */
#define GFORTRAN_HOOKS(ENDING, STATEMENT)                                                                       \
  ENDING(stop_string, stop_string) ENDING(error_stop_string, error_stop_string) ENDING(exit_i4, exit_i4)        \
  ENDING(stop_numeric, stop_numeric) ENDING(error_stop_numeric, error_stop_numeric) ENDING(exit_i8, exit_i8)    \
  ENDING(runtime_error, runtime_error) ENDING(runtime_error_at, runtime_error_at) ENDING(os_error, os_error)    \
  ENDING(os_error_at, os_error_at) ENDING(abort, abort_intrinsic)                                               \
  STATEMENT(st_open) STATEMENT(st_close) STATEMENT(st_inquire) STATEMENT(st_rewind) STATEMENT(st_backspace)     \
  STATEMENT(st_endfile) STATEMENT(st_flush) STATEMENT(st_wait_async) STATEMENT(st_read) STATEMENT(st_read_done) \
  STATEMENT(st_write) STATEMENT(st_write_done)

#define C_ROW(name, stand_in, needs) {#name, (void *)stand_in, (void **)&next.name, needs},
#define ENDING_ROW(symbol, name) {"_gfortran_" #symbol, (void *)on_##name, (void **)&next.name, HOLDS_FORTRAN},
#define STATEMENT_ROW(name) {"_gfortran_" #name, (void *)on_##name, (void **)&next.name, SAME_LIBGFORTRAN},

static const hook hooks[] = {
    C_HOOKS(C_ROW) GFORTRAN_HOOKS(ENDING_ROW, STATEMENT_ROW)
    {"xerbla_", (void *)fbind_on_xerbla, (void **)&next.xerbla, ANY_LIBRARY},
    {0},
};

static bool is_addon(const char *file) {
  const char *extension = strrchr(file, '.');
  return extension && strcmp(extension, ".node") == 0;
}

static const hook *find_hook(const hook *table, const char *symbol, kinship kin) {
  for (const hook *each = table; each->symbol; each++)
    if (kin >= each->needs && symbol[0] == each->symbol[0] && strcmp(symbol, each->symbol) == 0) return each;
  return NULL;
}

/* `import` is where a library keeps the address of `symbol`. */
static void offer_import(const char *symbol, void **import, kinship kin) {
  if (kin == ANY_LIBRARY && symbol[0] != 'x') return;
  const hook *found = find_hook(hooks, symbol, kin) ?: find_hook(system_hooks(), symbol, kin);
  if (!found || *import == found->stand_in) return;
  if (found->stand_in == (void *)fbind_on_xerbla && IS_OVERRIDDEN(xerbla_, fbind_on_xerbla)) return;
  path owner;
  find_owner(*import, &owner);
  if (found->next && is_addon(owner.text)) *found->next = *import;
  write_import(import, found->stand_in);
}

#define FIND_IN_C(name, stand_in, needs) *(void **)&next.name = C_FUNCTION(name);
#define FIND_ENDING(symbol, name) *(void **)&next.name = REPLACED(_gfortran_##symbol);
#define FIND_STATEMENT(name) FIND_ENDING(name, name)
#define FIND(name, symbol) *(void **)&next.name = PROVIDED(_gfortran_##symbol)

AT_LOAD static void install_hooks(void) {
  C_HOOKS(FIND_IN_C)
  GFORTRAN_HOOKS(FIND_ENDING, FIND_STATEMENT)
  next.own_free = next.free;
  *(void **)&next.xerbla = LIBRARY_FUNCTION(xerbla_);
  FIND(flush_i4, flush_i4), FIND(ftell, ftell), FIND(fseek, fseek_sub);
  FIND(set_args, set_args), FIND(set_options, set_options), FIND(set_fpe, set_fpe), FIND(set_convert, set_convert);
  FIND(set_record_marker, set_record_marker), FIND(set_max_subrecord_length, set_max_subrecord_length);
  join_neighbours();
  hook_libraries();
  catch_faults();
}
