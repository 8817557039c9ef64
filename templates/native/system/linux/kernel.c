/* What only Linux has, or spells its own way. */
#include <malloc.h>
#include <sys/syscall.h>

#define STACK_POINTER(context) ((ucontext_t *)(context))->uc_mcontext.LINUX_SP
#define PROGRAM_COUNTER(context) ((ucontext_t *)(context))->uc_mcontext.LINUX_PC

static const int fault_signals[] = {SIGFPE, SIGSEGV};

/* Not a signal that a process sent, nor one that has no address to tell. */
static bool is_fault(const siginfo_t *about) { return about->si_code > 0 && about->si_code != SI_KERNEL; }

static size_t block_size(void *memory) { return malloc_usable_size(memory); }

static void advise_large_pages(char *data, size_t bytes) {
  enum { LARGE_PAGE = 2 << 20 };
  size_t skipped = -(uintptr_t)data % LARGE_PAGE;
  if (bytes >= 2 * LARGE_PAGE) madvise(data + skipped, (bytes - skipped) & -(size_t)LARGE_PAGE, MADV_HUGEPAGE);
}

static size_t resident_bytes(void) {
  char text[128] = "";
  int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  ssize_t length = read(file, text, sizeof text - 1);
  close(file);
  const char *second = length > 0 ? strchr(text, ' ') : NULL;
  return second ? (size_t)atoll(second) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

static bool is_main_thread(void) { return syscall(SYS_gettid) == getpid(); }

static void fence_all_threads(void) {
  enum { PRIVATE_EXPEDITED = 1 << 3, REGISTER_PRIVATE_EXPEDITED = 1 << 4 };
  if (syscall(LINUX_MEMBARRIER, REGISTER_PRIVATE_EXPEDITED, 0, 0) != 0 || syscall(LINUX_MEMBARRIER, PRIVATE_EXPEDITED, 0, 0) != 0)
    sleep_for(2);
}
