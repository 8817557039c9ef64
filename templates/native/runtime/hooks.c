/*
 * Puts the runtime's stand-ins in place. Code inside the addon gets them from the linker. Shared libraries of Fortran
 * have their import tables changed at load time. A stand-in that finds no call of its own package hands on to what was
 * there before, which may be another package's: so packages share libraries and yet catch only their own errors.
 */
typedef struct {
  const char *symbol;
  void *stand_in;
  void **next;
  /* The C library's functions are replaced only in libraries that hold Fortran. */
  bool fortran_only;
} hook;

#define LIBC(name, stand_in) {#name, (void *)stand_in, (void **)&next.name, true}
#define GFORTRAN(name) {"_gfortran_" #name, (void *)on_##name, (void **)&next.name, false}

static const hook hooks[] = {
    LIBC(malloc, on_malloc),      LIBC(calloc, on_calloc),
    LIBC(realloc, on_realloc),    LIBC(free, on_free),
    LIBC(exit, on_exit_process),  LIBC(abort, on_abort_process),
    LIBC(read, read_patiently),   LIBC(write, write_patiently),
    GFORTRAN(stop_string),        GFORTRAN(stop_numeric),
    GFORTRAN(error_stop_string),  GFORTRAN(error_stop_numeric),
    GFORTRAN(exit_i4),            GFORTRAN(exit_i8),
    GFORTRAN(runtime_error),      GFORTRAN(runtime_error_at),
    GFORTRAN(os_error),           GFORTRAN(os_error_at),
    GFORTRAN(st_open),            GFORTRAN(st_close),
    GFORTRAN(st_inquire),         GFORTRAN(st_rewind),
    GFORTRAN(st_backspace),       GFORTRAN(st_endfile),
    GFORTRAN(st_flush),           GFORTRAN(st_wait_async),
    GFORTRAN(st_read),            GFORTRAN(st_read_done),
    GFORTRAN(st_write),           GFORTRAN(st_write_done),
    {"_gfortran_abort", (void *)on_abort_intrinsic, (void **)&next.abort_intrinsic, false},
    {"xerbla_", (void *)fbind_on_xerbla, (void **)&next.xerbla, false},
};

#define EACH_HOOK(each) for (const hook *each = hooks; each < hooks + sizeof hooks / sizeof *hooks; each++)

#ifdef __ELF__
#include <link.h>

typedef struct {
  const struct dl_phdr_info *info;
  const ElfW(Sym) *symbols;
  const char *strings;
  uintptr_t read_only_start, read_only_end;
  bool holds_fortran;
} library;

static bool is_addon(const char *path) {
  const char *extension = path ? strrchr(path, '.') : NULL;
  return extension && strcmp(extension, ".node") == 0;
}

static void replace_import(const library *library, void **import, const hook *hook) {
  Dl_info owner;
  if (*import == hook->stand_in) return;
  if (dladdr(*import, &owner) && is_addon(owner.dli_fname)) *hook->next = *import;
  uintptr_t page_size = (uintptr_t)sysconf(_SC_PAGESIZE), page = (uintptr_t)import & -page_size;
  bool read_only = page >= (library->read_only_start & -page_size) && page < (library->read_only_end & -page_size);
  if (read_only && mprotect((void *)page, page_size, PROT_READ | PROT_WRITE) != 0) return;
  *import = hook->stand_in;
  if (read_only) mprotect((void *)page, page_size, PROT_READ);
}

static void replace_imports(const library *library, const ElfW(Rela) *table, size_t bytes) {
  for (const ElfW(Rela) *entry = table; table && entry < table + bytes / sizeof *table; entry++) {
    unsigned type = ELF64_R_TYPE(entry->r_info);
    if (type != R_X86_64_JUMP_SLOT && type != R_X86_64_GLOB_DAT && type != R_AARCH64_JUMP_SLOT &&
        type != R_AARCH64_GLOB_DAT)
      continue;
    const char *name = library->strings + library->symbols[ELF64_R_SYM(entry->r_info)].st_name;
    if (!library->holds_fortran && strcmp(name, "xerbla_") != 0) continue;
    EACH_HOOK(hook) {
      if (name[0] != hook->symbol[0] || strcmp(name, hook->symbol) != 0) continue;
      if (hook->stand_in == (void *)fbind_on_xerbla && xerbla_ != fbind_on_xerbla) continue;
      replace_import(library, (void **)(library->info->dlpi_addr + entry->r_offset), hook);
    }
  }
}

static uintptr_t dynamic_section(const struct dl_phdr_info *info) {
  for (const ElfW(Phdr) *header = info->dlpi_phdr; header < info->dlpi_phdr + info->dlpi_phnum; header++)
    if (header->p_type == PT_DYNAMIC) return info->dlpi_addr + header->p_vaddr;
  return 0;
}

static int hook_library(struct dl_phdr_info *info, size_t size, void *unused) {
  (void)size, (void)unused;
  for (const ElfW(Phdr) *header = info->dlpi_phdr; header < info->dlpi_phdr + info->dlpi_phnum; header++)
    if (header->p_type == PT_GNU_STACK && header->p_flags & PF_X) stack_protection |= PROT_EXEC;
  if (is_addon(info->dlpi_name) && (uintptr_t)_DYNAMIC != dynamic_section(info)) share_with(info->dlpi_name);
  if (!strstr(info->dlpi_name, "/") || is_addon(info->dlpi_name)) return 0;
  library library = {.info = info, .holds_fortran = strstr(info->dlpi_name, "libgfortran")};
  const ElfW(Dyn) *dynamic = (void *)dynamic_section(info);
  for (const ElfW(Phdr) *header = info->dlpi_phdr; header < info->dlpi_phdr + info->dlpi_phnum; header++) {
    if (header->p_type != PT_GNU_RELRO) continue;
    library.read_only_start = info->dlpi_addr + header->p_vaddr;
    library.read_only_end = library.read_only_start + header->p_memsz;
  }
  uintptr_t entries[DT_JMPREL + 1] = {0};
  for (const ElfW(Dyn) *entry = dynamic; entry && entry->d_tag != DT_NULL; entry++)
    if (entry->d_tag > 0 && entry->d_tag <= DT_JMPREL) entries[entry->d_tag] = entry->d_un.d_val;
  /* glibc has made these addresses absolute, and musl has not. */
#define TABLE(tag) (void *)(entries[tag] && entries[tag] < info->dlpi_addr ? info->dlpi_addr + entries[tag] : entries[tag])
  library.symbols = TABLE(DT_SYMTAB);
  library.strings = TABLE(DT_STRTAB);
  if (!library.symbols || !library.strings) return 0;
  for (const ElfW(Dyn) *entry = dynamic; entry->d_tag != DT_NULL; entry++)
    if (entry->d_tag == DT_NEEDED && strstr(library.strings + entry->d_un.d_val, "libgfortran"))
      library.holds_fortran = true;
  replace_imports(&library, TABLE(DT_JMPREL), entries[DT_PLTRELSZ]);
  replace_imports(&library, TABLE(DT_RELA), entries[DT_RELASZ]);
  return 0;
}

static void hook_libraries(void) {
  list_own_libraries();
  dl_iterate_phdr(hook_library, NULL);
}
#else
static void hook_libraries(void) {}
#endif

/* Runs ahead of any constructor among the user's objects, since those may allocate. */
__attribute__((constructor(101))) static void install_hooks(void) {
  EACH_HOOK(hook) *hook->next = dlsym(hook->fortran_only ? RTLD_DEFAULT : RTLD_NEXT, hook->symbol);
  next.own_free = next.free;
#define FIND(name, symbol) *(void **)&next.name = dlsym(RTLD_NEXT, "_gfortran_" #symbol)
  FIND(flush_i4, flush_i4), FIND(ftell, ftell), FIND(fseek, fseek_sub);
  FIND(set_args, set_args), FIND(set_options, set_options), FIND(set_fpe, set_fpe), FIND(set_convert, set_convert);
  FIND(set_record_marker, set_record_marker), FIND(set_max_subrecord_length, set_max_subrecord_length);
  hook_libraries();
  SHARING.process = process;
  SHARING.family = family;
  catch_signals();
}
