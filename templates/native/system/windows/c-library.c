/*
 * The C library of Windows takes names in a code page, keeps a copy of the environment, and starts threads at a lower
 * precision. These stand in for its functions inside the addon, so that Fortran agrees with JavaScript.
 */
#include <direct.h>
#include <fcntl.h>
#include <process.h>
#include <sys/stat.h>

static int open_by_name(const char *name, int flags, int mode) { return _wopen(WIDE(name), flags, mode); }
static int open_shared_by_name(const char *name, int flags, int sharing, int mode) { return _wsopen(WIDE(name), flags, sharing, mode); }
static FILE *open_stream_by_name(const char *name, const char *mode) { return _wfopen(WIDE(name), widen(mode, (wchar_t[32]){0}, 32)); }
static int access_by_name(const char *name, int mode) { return _waccess(WIDE(name), mode); }
static int chmod_by_name(const char *name, int mode) { return _wchmod(WIDE(name), mode); }
static int unlink_by_name(const char *name) { return _wunlink(WIDE(name)); }
static int rename_by_name(const char *from, const char *to) { return _wrename(WIDE(from), WIDE(to)); }
static int chdir_by_name(const char *name) { return _wchdir(widen(name, (wchar_t[WIDE_LENGTH]){0}, WIDE_LENGTH)); }

/* Some versions of `_wstat64` take the `?` of a long name for a wildcard. */
static int stat_by_name(const char *name, struct _stat64 *about) {
  const wchar_t *wide = WIDE(name);
  if (_wstat64(wide, about) == 0) return 0;
  int file = wcschr(wide, L'?') ? _wopen(wide, O_RDONLY) : -1;
  if (file < 0) return -1;
  int status = _fstat64(file, about);
  _close(file);
  return status;
}

static HANDLE WINAPI create_file_by_name(const char *name, DWORD access, DWORD sharing, SECURITY_ATTRIBUTES *security, DWORD creation,
                                         DWORD flags, HANDLE model) {
  return CreateFileW(WIDE(name), access, sharing, security, creation, flags, model);
}

static DWORD WINAPI temporary_folder(DWORD room, char *name) {
  wide_path wide;
  return GetTempPathW(WIDE_LENGTH, wide.text) && narrow(wide.text, name, (int)room) ? (DWORD)strlen(name) : 0;
}

static char *current_folder(char *name, int room) {
  wide_path wide;
  path folder;
  if (!_wgetcwd(wide.text, WIDE_LENGTH) || !narrow(wide.text, folder.text, sizeof folder.text)) return NULL;
  if (!name) return _strdup(folder.text);
  if (strlen(folder.text) < (size_t)room) return strcpy(name, folder.text);
  errno = ERANGE;
  return NULL;
}

/* The longest command, and the longest value of a variable. */
enum { LONGEST_TEXT = 32768 };

static int run_command(const char *command) {
  if (!command) return _wsystem(NULL);
  wchar_t *wide = allocate(LONGEST_TEXT * sizeof *wide);
  int status = _wsystem(widen(command, wide, LONGEST_TEXT));
  next.own_free(wide);
  return status;
}

/* The caller may keep the text, so each that is given out stays for good. */
static char *lasting_copy(const wchar_t *wide) {
  typedef struct copy {
    struct copy *earlier;
    char text[];
  } copy;
  static copy *_Atomic latest;
  int bytes = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
  copy *made = allocate(sizeof *made + (size_t)bytes + 1), *same = made->earlier = latest;
  narrow(wide, made->text, bytes);
  while (same && strcmp(same->text, made->text) != 0) same = same->earlier;
  if (same) next.own_free(made);
  while (!same && !atomic_compare_exchange_weak(&latest, &made->earlier, made)) continue;
  return (same ?: made)->text;
}

static char *present_variable(const char *name) {
  const wchar_t *wide = widen(name, (wchar_t[WIDE_LENGTH]){0}, WIDE_LENGTH);
  if (!GetEnvironmentVariableW(wide, NULL, 0)) return NULL;
  wchar_t *value = allocate(LONGEST_TEXT * sizeof *value);
  GetEnvironmentVariableW(wide, value, LONGEST_TEXT);
  char *text = lasting_copy(value);
  next.own_free(value);
  return text;
}

static int (*plain_write)(int, const void *, unsigned);

static bool write_standard(int descriptor, const char *bytes, int count) {
  HANDLE stream = (HANDLE)_get_osfhandle(descriptor);
  if (!GetConsoleMode(stream, &(DWORD){0})) return plain_write(descriptor, bytes, (unsigned)count) == count;
  wchar_t wide[count + 1];
  DWORD length = (DWORD)MultiByteToWideChar(CP_UTF8, 0, bytes, count, wide, count);
  return WriteConsoleW(stream, wide, length, &length, NULL);
}

/* On the standard streams lines end as JavaScript's do, and a console is told that the text is UTF-8. */
static int write_as_node_does(int descriptor, const char *bytes, unsigned count) {
  if (descriptor != 1 && descriptor != 2) return plain_write(descriptor, bytes, count);
  char chunk[4096];
  int length = 0;
  for (unsigned i = 0; i < count; i++) {
    bool is_last = i + 1 == count;
    if (bytes[i] != '\r' || is_last || bytes[i + 1] != '\n') chunk[length++] = bytes[i];
    bool ends_character = is_last || (bytes[i + 1] & 0xc0) != 0x80;
    if (!is_last && length < (int)sizeof chunk - (ends_character ? 4 : 0)) continue;
    if (!write_standard(descriptor, chunk, length)) return -1;
    length = 0;
  }
  return (int)count;
}

typedef struct {
  unsigned (*run)(void *);
  void *argument;
} thread_start;

static uintptr_t (*plain_begin_thread)(void *, unsigned, unsigned (*)(void *), void *, unsigned, unsigned *);

static unsigned run_at_full_precision(void *given) {
  thread_start start = *(thread_start *)given;
  next.own_free(given);
  reset_modes();
  return start.run(start.argument);
}

/* OpenMP's threads also get as much stack as they have on Linux, unless OMP_STACKSIZE says otherwise. */
static uintptr_t begin_thread(void *security, unsigned stack, unsigned (*run)(void *), void *argument, unsigned flags, unsigned *id) {
  enum { USUAL_STACK = 8 << 20 };
  thread_start *start = allocate(sizeof *start);
  *start = (thread_start){run, argument};
  flags |= STACK_SIZE_PARAM_IS_A_RESERVATION;
  uintptr_t handle = plain_begin_thread(security, stack ?: USUAL_STACK, run_at_full_precision, start, flags, id);
  if (!handle) next.own_free(start);
  return handle;
}

static const hook *system_hooks(void) {
#define OWN(symbol, stand_in) {symbol, (void *)stand_in, NULL, SAME_LIBGFORTRAN}
  static const hook table[] = {
      OWN("_open", open_by_name),         OWN("_sopen", open_shared_by_name),      OWN("fopen", open_stream_by_name),
      OWN("_access", access_by_name),     OWN("_chmod", chmod_by_name),            OWN("_unlink", unlink_by_name),
      OWN("remove", unlink_by_name),      OWN("rename", rename_by_name),           OWN("_chdir", chdir_by_name),
      OWN("_stat64", stat_by_name),       OWN("CreateFileA", create_file_by_name), OWN("GetTempPathA", temporary_folder),
      OWN("_getcwd", current_folder),     OWN("system", run_command),              OWN("getenv", present_variable),
      OWN("_write", write_as_node_does),  OWN("_beginthreadex", begin_thread),     {0}};
  if (!plain_write) plain_write = C_FUNCTION(_write), plain_begin_thread = C_FUNCTION(_beginthreadex);
  return table;
}
