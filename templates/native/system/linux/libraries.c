/* The loaded libraries, as ELF describes them. */
#include <link.h>

typedef struct {
  uintptr_t base;
  const ElfW(Dyn) *dynamic;
} library;

/* What the loader has made read-only of the library whose imports are being changed. */
static uintptr_t read_only_start, read_only_end;
/* The name under which the addon links libgfortran: a package may carry a copy under another. */
static const char *own_libgfortran = "";

static uintptr_t dynamic_value(library library, ElfW(Sxword) tag) {
  const ElfW(Dyn) *entry = library.dynamic;
  while (entry->d_tag != DT_NULL && entry->d_tag != tag) entry++;
  return entry->d_tag == tag ? entry->d_un.d_val : 0;
}

/* glibc has made these addresses absolute, and musl has not. */
static const void *dynamic_table(library library, ElfW(Sxword) tag) {
  uintptr_t address = dynamic_value(library, tag);
  return (void *)(address && address < library.base ? library.base + address : address);
}

static const ElfW(Phdr) *segment_of(const struct dl_phdr_info *info, ElfW(Word) type) {
  for (const ElfW(Phdr) *header = info->dlpi_phdr; header < info->dlpi_phdr + info->dlpi_phnum; header++)
    if (header->p_type == type) return header;
  return NULL;
}

static bool is_libgfortran(const char *name) { return strncmp(name, "libgfortran", strlen("libgfortran")) == 0; }

static int meet_addon(struct dl_phdr_info *info, size_t size, void *unused) {
  (void)size, (void)unused;
  if (!is_addon(info->dlpi_name) || info->dlpi_addr + segment_of(info, PT_DYNAMIC)->p_vaddr == (uintptr_t)_DYNAMIC) return 0;
  void *handle = dlopen(info->dlpi_name, RTLD_LAZY | RTLD_NOLOAD);
  if (!handle) return 0;
  share_with(dlsym(handle, EXPANDED(SHARING)));
  dlclose(handle);
  return 0;
}

static void find_neighbours(void) {
  Dl_info self;
  if (!dladdr(&SHARING, &self)) return;
  const char *strings = dynamic_table((library){(uintptr_t)self.dli_fbase, _DYNAMIC}, DT_STRTAB);
  for (const ElfW(Dyn) *entry = _DYNAMIC; entry->d_tag != DT_NULL; entry++) {
    if (entry->d_tag != DT_NEEDED) continue;
    note_own_library(strings + entry->d_un.d_val);
    if (is_libgfortran(strings + entry->d_un.d_val)) own_libgfortran = strings + entry->d_un.d_val;
  }
  dl_iterate_phdr(meet_addon, NULL);
}

static void write_import(void **import, void *function) {
  uintptr_t page_size = (uintptr_t)sysconf(_SC_PAGESIZE), page = (uintptr_t)import & -page_size;
  bool read_only = page >= (read_only_start & -page_size) && page < (read_only_end & -page_size);
  if (read_only && mprotect((void *)page, page_size, PROT_READ | PROT_WRITE) != 0) return;
  *import = function;
  if (read_only) mprotect((void *)page, page_size, PROT_READ);
}

static kinship kinship_of(library library) {
  const char *strings = dynamic_table(library, DT_STRTAB);
  for (const ElfW(Dyn) *entry = library.dynamic; entry->d_tag != DT_NULL; entry++) {
    if (entry->d_tag != DT_NEEDED && entry->d_tag != DT_SONAME) continue;
    const char *name = strings + entry->d_un.d_val;
    if (is_libgfortran(name)) return strcmp(name, own_libgfortran) == 0 ? SAME_LIBGFORTRAN : SAME_HEAP;
  }
  return ANY_LIBRARY;
}

static void offer_imports(library library, ElfW(Sxword) table_tag, ElfW(Sxword) size_tag) {
  const ElfW(Sym) *symbols = dynamic_table(library, DT_SYMTAB);
  const char *strings = dynamic_table(library, DT_STRTAB);
  const ElfW(Rela) *table = dynamic_table(library, table_tag);
  if (!symbols || !strings || !table) return;
  kinship kin = kinship_of(library);
  for (const ElfW(Rela) *entry = table, *end = table + dynamic_value(library, size_tag) / sizeof *table; entry < end; entry++) {
    unsigned type = ELF64_R_TYPE(entry->r_info);
    if (type == R_X86_64_JUMP_SLOT || type == R_X86_64_GLOB_DAT || type == R_AARCH64_JUMP_SLOT || type == R_AARCH64_GLOB_DAT)
      offer_import(strings + symbols[ELF64_R_SYM(entry->r_info)].st_name, (void **)(library.base + entry->r_offset), kin);
  }
}

static int hook_library(struct dl_phdr_info *info, size_t size, void *unused) {
  (void)size, (void)unused;
  const ElfW(Phdr) *dynamic = segment_of(info, PT_DYNAMIC), *read_only = segment_of(info, PT_GNU_RELRO);
  if (!dynamic || !strchr(info->dlpi_name, '/') || is_addon(info->dlpi_name)) return 0;
  read_only_start = read_only ? info->dlpi_addr + read_only->p_vaddr : 0;
  read_only_end = read_only ? read_only_start + read_only->p_memsz : 0;
  library library = {info->dlpi_addr, (void *)(info->dlpi_addr + dynamic->p_vaddr)};
  offer_imports(library, DT_JMPREL, DT_PLTRELSZ);
  offer_imports(library, DT_RELA, DT_RELASZ);
  return 0;
}

static void hook_libraries(void) { dl_iterate_phdr(hook_library, NULL); }
