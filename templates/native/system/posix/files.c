/* Files and streams. */
#include <ftw.h>
#include <poll.h>

static bool is_relative(const char *name) { return name[0] != '/'; }

static bool resolve_path(const char *name, path *resolved) {
  if (realpath(name, resolved->text)) return true;
  resolved->text[0] = '\0';
  return false;
}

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

static int remove_entry(const char *name, const struct stat *about, int kind, struct FTW *place) {
  (void)about, (void)kind, (void)place;
  remove(name);
  return 0;
}

static void remove_folder(const char *folder) { nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS); }

static ssize_t (*next_read)(int, void *, size_t) = read, (*next_write)(int, const void *, size_t) = write;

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
  while ((done = next_read(descriptor, bytes, count)) < 0 && waited_for(descriptor, POLLIN)) continue;
  return done;
}

static ssize_t write_patiently(int descriptor, const void *bytes, size_t count) {
  ssize_t done;
  while ((done = next_write(descriptor, bytes, count)) < 0 && waited_for(descriptor, POLLOUT)) continue;
  return done;
}

static const hook *system_hooks(void) {
  static const hook table[] = {{"read", (void *)read_patiently, (void **)&next_read, HOLDS_FORTRAN},
                               {"write", (void *)write_patiently, (void **)&next_write, HOLDS_FORTRAN},
                               {0}};
  return table;
}
