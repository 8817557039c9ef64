/* What the runtime needs of the system's files, streams and main thread. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#ifdef __linux__
#include <sys/syscall.h>

static bool is_main_thread(void) { return syscall(SYS_gettid) == getpid(); }
#else
static bool is_main_thread(void) { return pthread_main_np(); }
#endif

typedef struct {
  char text[PATH_MAX];
} path;

static bool is_relative(const char *name) { return name[0] != '/'; }

/* The one name of an existing file, with links and dots resolved. Empty, and false, if there is no such file. */
static bool resolve_path(const char *name, path *resolved) {
  if (realpath(name, resolved->text)) return true;
  resolved->text[0] = '\0';
  return false;
}

/* Both are resolved. */
static bool is_below(const char *folder, const char *file) {
  size_t length = strlen(folder);
  return strncmp(folder, file, length) == 0 && file[length] == '/';
}

/* Never replaces a file, and leaves no part of one. */
static bool copy_file(const char *from, const char *to) {
  int source = open(from, O_RDONLY | O_CLOEXEC);
  if (source < 0) return false;
  int target = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  char chunk[1 << 14];
  ssize_t count = -1;
  while (target >= 0 && (count = read(source, chunk, sizeof chunk)) > 0 && write(target, chunk, (size_t)count) == count) continue;
  close(source);
  if (target < 0) return false;
  bool whole = close(target) == 0 && count == 0;
  if (!whole) unlink(to);
  return whole;
}

/*
 * Node makes its standard streams non-blocking, for every thread, at a moment of its own choosing. libgfortran takes a
 * pipe that is full or empty for an error, and drops the text. So its reads and writes wait, as they do in a program.
 */
static bool waited_for(int descriptor, short event) {
  if (errno != EAGAIN || descriptor > STDERR_FILENO) return false;
  return poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1) >= 0 || errno == EINTR;
}

static ssize_t read_patiently(int descriptor, void *bytes, size_t count) {
  ssize_t done;
  while ((done = next.read(descriptor, bytes, count)) < 0 && waited_for(descriptor, POLLIN)) continue;
  return done;
}

static ssize_t write_patiently(int descriptor, const void *bytes, size_t count) {
  ssize_t done;
  while ((done = next.write(descriptor, bytes, count)) < 0 && waited_for(descriptor, POLLOUT)) continue;
  return done;
}
