/* What the process of an instance needs while Fortran keeps its one thread of JavaScript busy. */
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>

static struct {
  /* A pipe that only ever ends, when the parent does. */
  int lifeline;
  char *folder;
  /* Catches what `weigh` cannot see: static arrays, the stack, and libraries that hold no Fortran. */
  atomic_size_t resident_limit;
  size_t resident_at_start;
  /* Between calls, what the process holds is JavaScript's business. */
  call *volatile *running;
} watchdog;

static size_t resident_bytes(void) {
  char text[128] = "";
  int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  ssize_t length = read(file, text, sizeof text - 1);
  close(file);
  const char *second = length > 0 ? strchr(text, ' ') : NULL;
  return second ? (size_t)atoll(second) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
  (void)about, (void)kind, (void)place;
  remove(path);
  return 0;
}

static void *watch_over_process(void *unused) {
  enum { WATCHFUL_MS = 10, RELAXED_MS = 250, GRACE_MS = 500 };
  struct pollfd lifeline = {.fd = watchdog.lifeline, .events = POLLIN};
  while (poll(&lifeline, 1, watchdog.resident_limit ? WATCHFUL_MS : RELAXED_MS) <= 0)
    if (watchdog.resident_limit && *watchdog.running && resident_bytes() > watchdog.resident_limit)
      _Exit(FBIND_OUT_OF_MEMORY_STATUS);
  /* An idle instance ends by itself meanwhile, with its files written. */
  poll(NULL, 0, GRACE_MS);
  nftw(watchdog.folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  kill(getpgrp() == getpid() ? 0 : getpid(), SIGKILL);
  return unused;
}

static void start_watchdog(int lifeline, char *folder) {
  pthread_t thread;
  watchdog.lifeline = lifeline;
  watchdog.folder = folder;
  watchdog.running = &this_thread.call;
  watchdog.resident_at_start = resident_bytes();
  if (pthread_create(&thread, NULL, watch_over_process, NULL) == 0) pthread_detach(thread);
}

/* `others` is how much more the process may hold for JavaScript's sake. */
static void limit_memory(size_t bytes, size_t others) {
  heap.limit = (int64_t)bytes;
  watchdog.resident_limit = watchdog.resident_at_start + bytes + others;
}
