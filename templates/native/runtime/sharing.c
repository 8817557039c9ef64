/* Finds the packages that were loaded earlier, and takes over the state that this one has in common with them. */

/* What other packages find of this one. The number goes up with any change to the records that they then share. */
#define SHARING fbind_sharing_3
enum { MAX_LIBRARIES = 64 };

typedef struct {
  size_t layout;
  /* Any one function of its libgfortran, since a package may carry a copy of its own. */
  const void *libgfortran;
  process_state *process;
  family_state *family;
  /* The libraries that the addon links and that may have state, up to a null. */
  const char *libraries[MAX_LIBRARIES + 1];
} sharing;

EXPORTED sharing SHARING = {.layout = sizeof(host) + sizeof(job) + sizeof(thread) + sizeof(family_state) + sizeof(process_state)};

/* Calls into these may overlap, so they make no family of the packages that link them. */
static bool is_reentrant(const char *name) {
  static const char *const starts[] = {
      "ld-",       "libc.",      "libm.",   "libmvec.",  "libdl.",      "librt.",      "libpthread.", "libSystem.", "libgcc_s",
      "libstdc++", "libc++",     "libgomp", "libomp.",   "libgfortran", "libquadmath", "libatomic",   "libasan.",   "libubsan.",
      "libtsan.",  "Accelerate", "libblas.", "liblapack", "libopenblas", "libmkl_"};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
    if (strncmp(name, starts[i], strlen(starts[i])) == 0) return true;
  return false;
}

/* `name` has no folder, and is never freed. */
static void note_own_library(const char *name) {
  static int count;
  if (count < MAX_LIBRARIES && !is_reentrant(name)) SHARING.libraries[count++] = name;
}

/* `other` is what an addon exports as SHARING, if anything. */
static void share_with(const sharing *other) {
  if (!other || !other->process || other->layout != SHARING.layout) return;
  if (other->libgfortran == SHARING.libgfortran) process = other->process;
  for (const char *const *own = SHARING.libraries; *own; own++)
    for (const char *const *its = other->libraries; *its; its++)
      if (family == &own_family && strcmp(*own, *its) == 0) family = other->family;
}

static void join_neighbours(void) {
  SHARING.libgfortran = (void *)next.set_args;
  find_neighbours();
  SHARING.process = process;
  SHARING.family = family;
}
