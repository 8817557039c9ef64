/* Finds the packages that were loaded earlier, and takes over the state that this one has in common with them. */

/* What other packages find of this one. The number goes up with any change to the records that they then share. */
#define SHARING fbind_sharing_1
enum { MAX_LIBRARIES = 64 };

typedef struct {
  size_t layout;
  process_state *process;
  family_state *family;
  /* The libraries that the addon links and that may have state, up to a null. */
  const char *libraries[MAX_LIBRARIES + 1];
} sharing;

EXPORTED sharing SHARING = {.layout = sizeof(host) + sizeof(job) + sizeof(thread) + sizeof(family_state) + sizeof(process_state)};

#ifdef __ELF__
#include <link.h>

/* Calls into these may overlap, so they make no family of the packages that link them. */
static bool is_reentrant(const char *name) {
  static const char *const starts[] = {"ld-",         "libc.",    "libm.",       "libmvec.",    "libdl.",   "librt.",   "libpthread.",
                                       "libgcc_s.",   "libstdc++", "libgfortran", "libquadmath", "libgomp.", "libomp.",  "libatomic.",
                                       "libasan.",    "libubsan.", "libtsan.",    "libblas.",    "liblapack", "libopenblas", "libmkl_"};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
    if (strncmp(name, starts[i], strlen(starts[i])) == 0) return true;
  return false;
}

static void list_own_libraries(void) {
  Dl_info self;
  if (!dladdr(&SHARING, &self)) return;
  uintptr_t base = (uintptr_t)self.dli_fbase, strings = 0;
  for (const ElfW(Dyn) *entry = _DYNAMIC; entry->d_tag != DT_NULL; entry++)
    if (entry->d_tag == DT_STRTAB) strings = entry->d_un.d_ptr < base ? base + entry->d_un.d_ptr : entry->d_un.d_ptr;
  int count = 0;
  for (const ElfW(Dyn) *entry = _DYNAMIC; entry->d_tag != DT_NULL && count < MAX_LIBRARIES; entry++) {
    const char *name = (const char *)strings + entry->d_un.d_val;
    if (entry->d_tag == DT_NEEDED && !is_reentrant(name)) SHARING.libraries[count++] = name;
  }
}

static void share_with(const char *addon) {
  void *handle = dlopen(addon, RTLD_LAZY | RTLD_NOLOAD);
  if (!handle) return;
  const sharing *other = dlsym(handle, EXPANDED(SHARING));
  dlclose(handle);
  if (!other || !other->process || other->layout != SHARING.layout) return;
  process = other->process;
  for (const char *const *own = SHARING.libraries; *own; own++)
    for (const char *const *its = other->libraries; *its; its++)
      if (family == &own_family && strcmp(*own, *its) == 0) family = other->family;
}
#endif
