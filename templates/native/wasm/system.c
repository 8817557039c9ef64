/* The parts of the C library that WASI lacks, or that would not see the host's system as it is now. */
#include <fcntl.h>
#include <wasi/api.h>

/* These copy a string with its null if there is room, and give its size, or 0 if there is none. */
IMPORT("variable") size_t copy_variable(const char *name, char *value, size_t room);
IMPORT("folder") size_t copy_folder(char *path, size_t room);
/* Gives the descriptor of a file that has no name, or an error's number negated. */
IMPORT("scratch") int open_scratch(void);

char *getenv(const char *name) {
  static char *value;
  size_t size = copy_variable(name, NULL, 0);
  /* Like gfortran's, list-directed output then stays on one line. */
  if (!size) return strcmp(name, "FORT_FMT_RECL") == 0 ? "1073741824" : NULL;
  char *room = __real_realloc(value, size);
  if (room) copy_variable(name, value = room, size);
  return room;
}

char *getcwd(char *path, size_t room) {
  if (!path) path = malloc(room = copy_folder(NULL, 0));
  if (path && copy_folder(path, room) <= room) return path;
  errno = ERANGE;
  return NULL;
}

int mkstemp(char *pattern) {
  *pattern = '\0';
  int descriptor = open_scratch();
  if (descriptor < 0) errno = -descriptor;
  return descriptor < 0 ? -1 : descriptor;
}

/* A path goes to the host as it is, and not below a folder that was opened ahead. */
int __wasilibc_find_relpath(const char *path, const char **prefix, char **relative, size_t room) {
  (void)room;
  *prefix = "";
  *relative = (char *)path;
  return FBIND_FOLDER_DESCRIPTOR;
}

void _FortranAProgramStart(int count, char **arguments, char **environment, void *defaults);

static void start_program(void) {
  size_t count = 0, bytes = 0;
  (void)__wasi_args_sizes_get(&count, &bytes);
  char **arguments = next.calloc(1, (count + 1) * sizeof *arguments + bytes);
  (void)__wasi_args_get((uint8_t **)arguments, (uint8_t *)(arguments + count + 1));
  _FortranAProgramStart((int)count, arguments, NULL, NULL);
}

void __funcs_on_exit(void);

/* Closes the units as the end of a program does, which also ends an unfinished record. */
EXPORT("finish") void finish_program(void) {
  __funcs_on_exit();
  fflush(NULL);
}
