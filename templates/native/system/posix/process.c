/* The process, and the files of its code. */

static int processor_count(void) { return (int)sysconf(_SC_NPROCESSORS_ONLN); }

static void sleep_for(int milliseconds) { poll(NULL, 0, milliseconds); }

static bool pipe_has_ended(int descriptor, int milliseconds) {
  return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, milliseconds) > 0;
}

/* The caller has started the process in a group of its own. */
static void bind_offspring(void) {}

static void end_with_offspring(void) { kill(getpgrp() == getpid() ? 0 : getpid(), SIGKILL); }

static void find_owner(const void *address, path *file) {
  Dl_info owner;
  snprintf(file->text, sizeof file->text, "%s", dladdr(address, &owner) && owner.dli_fname ? owner.dli_fname : "");
}
