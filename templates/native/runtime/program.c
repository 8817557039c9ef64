/*
 * Does what a gfortran main program would: it gives libgfortran the command line, and the flags that it was built with.
 * There is one libgfortran for all packages. So it keeps gfortran's defaults, and a package's own options hold only
 * while its statements run, or its calls. src/build/staging/main-program.ts defines the macros.
 */

typedef struct {
  int warned_standards, allowed_standards, pedantic, signed_zero, byte_order, record_marker, subrecord_length;
} io_options;

static const io_options usual_io_options = {2116, 4095, 0, 1, 0, 4, 2147483639};

/* Needs `process->lock`. */
static void give_options(void) {
  if (!next.set_options) return;
  const io_options *io = process->io_options ? process->io_options : &usual_io_options;
  /* A backtrace would take Node's signal handlers away. */
  enum { BACKTRACE = 0 };
  int options[] = {io->warned_standards, io->allowed_standards, io->pedantic, BACKTRACE, io->signed_zero, process->checked_calls > 0};
  next.set_options(sizeof options / sizeof *options, options);
}

#ifdef FBIND_IO_OPTIONS
static const io_options own_io_options = {FBIND_IO_OPTIONS};

/* Counts a thread in or out of the package's I/O statements. */
static void use_own_io_options(thread *thread, bool uses) {
  static int users;
  if (uses ? !is_own_work() : !thread->has_io_options) return;
  pthread_mutex_lock(&process->lock);
  users += uses - thread->has_io_options;
  thread->has_io_options = uses;
  const io_options *io = process->io_options = users ? &own_io_options : &usual_io_options;
  give_options();
  next.set_convert(io->byte_order);
  next.set_record_marker(io->record_marker);
  if (own_io_options.subrecord_length != usual_io_options.subrecord_length) next.set_max_subrecord_length(io->subrecord_length);
  pthread_mutex_unlock(&process->lock);
}
#else
#define use_own_io_options(thread, uses) (void)0
#endif

#ifdef FBIND_CHECKS_BOUNDS
static void count_checked_call(int change) {
  pthread_mutex_lock(&process->lock);
  process->checked_calls += change;
  give_options();
  pthread_mutex_unlock(&process->lock);
}
#else
#define count_checked_call(change) (void)0
#endif

/* As any floating-point mode, they are undone when the call ends. */
#ifdef FBIND_TRAPS
#define SETS_TRAPS true
#define enable_traps() next.set_fpe(FBIND_TRAPS)
#else
#define SETS_TRAPS false
#define enable_traps() (void)0
#endif

/* `words` holds them one after the other, each ended by a zero, and is never freed. */
static void set_command_line(char *words, size_t bytes) {
  int count = 0;
  char **list = allocate((bytes + 1) * sizeof *list);
  for (char *word = words; word < words + bytes; word += strlen(word) + 1) list[count++] = word;
  pthread_mutex_lock(&process->lock);
  /* A worker is not told the script's arguments, and must not replace them. */
  bool is_taken = next.set_args && (!process->command_line || is_main_thread());
  if (is_taken) next.set_args(count, process->command_line = list);
  give_options();
  pthread_mutex_unlock(&process->lock);
  if (is_taken) return;
  next.free(list);
  next.free(words);
}
