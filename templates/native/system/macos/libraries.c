/* The loaded libraries, as Mach-O describes them. */
#include <mach-o/dyld.h>
#include <mach-o/loader.h>
#include <mach-o/nlist.h>

typedef struct mach_header_64 image;

#define EACH_COMMAND(each, header)                                                                          \
  for (const struct load_command *each = (const void *)((header) + 1);                                      \
       (const char *)each < (const char *)((header) + 1) + (header)->sizeofcmds; each = (const void *)((const char *)each + each->cmdsize))

/* The name, with no folder, of the library that a command links, or else names its own file by. Null for any other. */
static const char *library_named(const struct load_command *command) {
  uint32_t kind = command->cmd;
  if (kind != LC_LOAD_DYLIB && kind != LC_LOAD_WEAK_DYLIB && kind != LC_REEXPORT_DYLIB && kind != LC_ID_DYLIB) return NULL;
  const char *name = (const char *)command + ((const struct dylib_command *)command)->dylib.name.offset, *slash = strrchr(name, '/');
  return slash ? slash + 1 : name;
}

static bool is_libgfortran(const char *name) { return name && strncmp(name, "libgfortran", strlen("libgfortran")) == 0; }

static void find_neighbours(void) {
  Dl_info self;
  if (!dladdr(&SHARING, &self)) return;
  /* Fortran's threads and the handler of faults outlive a worker that loaded the addon. */
  dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  EACH_COMMAND(command, (const image *)self.dli_fbase) {
    const char *name = command->cmd == LC_ID_DYLIB ? NULL : library_named(command);
    if (name) note_own_library(name);
  }
  for (uint32_t i = 0; i < _dyld_image_count(); i++) {
    const char *file = _dyld_get_image_name(i);
    if (!file || !is_addon(file) || (const void *)_dyld_get_image_header(i) == self.dli_fbase) continue;
    void *handle = dlopen(file, RTLD_LAZY | RTLD_NOLOAD | RTLD_FIRST);
    if (!handle) continue;
    share_with(dlsym(handle, EXPANDED(SHARING)));
    dlclose(handle);
  }
}

/* The page stays writable: the loader has made only some of them read-only, and writes to the others later. */
static void write_import(void **import, void *function) {
  vm_prot_t rights = VM_PROT_READ | VM_PROT_WRITE | VM_PROT_COPY;
  if (vm_protect(mach_task_self(), (vm_address_t)import, sizeof *import, false, rights) == KERN_SUCCESS) *import = function;
}

/* Two packages may each have loaded a libgfortran of one name, so this goes by where the library's own functions are. */
static kinship kinship_of(const image *header, const char *file) {
  bool holds_fortran = false;
  EACH_COMMAND(command, header) holds_fortran |= is_libgfortran(library_named(command));
  if (!holds_fortran) return ANY_LIBRARY;
  void *handle = dlopen(file, RTLD_LAZY | RTLD_NOLOAD);
  bool is_same = handle && dlsym(handle, "_gfortran_set_args") == SHARING.libgfortran;
  if (handle) dlclose(handle);
  return is_same ? SAME_LIBGFORTRAN : SAME_HEAP;
}

/* Each section of pointers has a run of the indirect table, which gives the symbol of each pointer. */
static void hook_library(const image *header, intptr_t slide, kinship kin) {
  const struct symtab_command *table = NULL;
  const struct dysymtab_command *dynamic = NULL;
  const char *link_data = NULL;
  EACH_COMMAND(command, header) {
    const struct segment_command_64 *segment = (const void *)command;
    if (command->cmd == LC_SYMTAB) table = (const void *)command;
    if (command->cmd == LC_DYSYMTAB) dynamic = (const void *)command;
    if (command->cmd == LC_SEGMENT_64 && strcmp(segment->segname, SEG_LINKEDIT) == 0)
      link_data = (const char *)(slide + segment->vmaddr - segment->fileoff);
  }
  if (!table || !dynamic || !link_data || !dynamic->nindirectsyms) return;
  const struct nlist_64 *symbols = (const void *)(link_data + table->symoff);
  const uint32_t *indirect = (const void *)(link_data + dynamic->indirectsymoff);
  EACH_COMMAND(command, header) {
    if (command->cmd != LC_SEGMENT_64) continue;
    const struct segment_command_64 *segment = (const void *)command;
    for (const struct section_64 *section = (const void *)(segment + 1), *end = section + segment->nsects; section < end; section++) {
      uint32_t type = section->flags & SECTION_TYPE;
      if (type != S_LAZY_SYMBOL_POINTERS && type != S_NON_LAZY_SYMBOL_POINTERS) continue;
      for (size_t i = 0; i < section->size / sizeof(void *); i++) {
        uint32_t symbol = indirect[section->reserved1 + i];
        if (symbol & (INDIRECT_SYMBOL_LOCAL | INDIRECT_SYMBOL_ABS)) continue;
        const char *name = link_data + table->stroff + symbols[symbol].n_un.n_strx;
        if (name[0] == '_') offer_import(name + 1, (void **)(slide + section->addr) + i, kin);
      }
    }
  }
}

/* The system's own libraries are in the shared cache, and are left alone. */
static void hook_libraries(void) {
  const uint32_t in_shared_cache = 0x80000000;
  for (uint32_t i = 0; i < _dyld_image_count(); i++) {
    const image *header = (const image *)_dyld_get_image_header(i);
    const char *file = _dyld_get_image_name(i);
    if (!header || !file || header->filetype != MH_DYLIB || header->flags & in_shared_cache || is_addon(file)) continue;
    hook_library(header, _dyld_get_image_vmaddr_slide(i), kinship_of(header, file));
  }
}
