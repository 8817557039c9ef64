/* What the process of an instance needs while Fortran keeps its one thread of JavaScript busy. */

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

static void *watch_over_process(void *unused) {
  enum { WATCHFUL_MS = 10, RELAXED_MS = 250, GRACE_MS = 500 };
  while (!pipe_has_ended(watchdog.lifeline, watchdog.resident_limit ? WATCHFUL_MS : RELAXED_MS))
    if (watchdog.resident_limit && *watchdog.running && resident_bytes() > watchdog.resident_limit)
      _Exit(FBIND_OUT_OF_MEMORY_STATUS);
  /* An idle instance ends by itself meanwhile, with its files written. */
  sleep_for(GRACE_MS);
  remove_folder(watchdog.folder);
  end_with_offspring();
  return unused;
}

static void start_watchdog(int lifeline, char *folder) {
  pthread_t thread;
  bind_offspring();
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
