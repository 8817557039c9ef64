/* What only macOS has, or spells its own way. */
#include <mach/mach.h>
#include <malloc/malloc.h>
#include <sys/ucontext.h>

#define STACK_POINTER(context) ((ucontext_t *)(context))->uc_mcontext->__ss.MACOS_SP
#define PROGRAM_COUNTER(context) ((ucontext_t *)(context))->uc_mcontext->__ss.MACOS_PC

/* A page that is mapped but forbidden, as the stack's guard is, gives SIGBUS. */
static const int fault_signals[] = {SIGFPE, SIGSEGV, SIGBUS};

/* Not a signal that a process sent. */
static bool is_fault(const siginfo_t *about) { return about->si_code > 0 && about->si_code < SI_USER; }

static size_t block_size(void *memory) { return malloc_size(memory); }

static void advise_large_pages(char *data, size_t bytes) { (void)data, (void)bytes; }

static size_t resident_bytes(void) {
  mach_task_basic_info_data_t about;
  mach_msg_type_number_t count = MACH_TASK_BASIC_INFO_COUNT;
  return task_info(mach_task_self(), MACH_TASK_BASIC_INFO, (task_info_t)&about, &count) == KERN_SUCCESS ? about.resident_size : 0;
}

static bool is_main_thread(void) { return pthread_main_np(); }

/* There is no call for it. A store reaches the other cores in far less time than this. */
static void fence_all_threads(void) { sleep_for(2); }
