/* The process, its threads and its heap. */
#include <io.h>
#include <malloc.h>
#define PSAPI_VERSION 2
#include <psapi.h>
#include <tlhelp32.h>

static size_t block_size(void *memory) { return _msize(memory); }

static void advise_large_pages(char *data, size_t bytes) { (void)data, (void)bytes; }

static size_t resident_bytes(void) {
  PROCESS_MEMORY_COUNTERS counters;
  return GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters) ? counters.WorkingSetSize : 0;
}

/* The system lists the threads of a process in the order of their starts. */
static bool is_main_thread(void) {
  HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
  THREADENTRY32 entry = {.dwSize = sizeof entry};
  bool found = Thread32First(snapshot, &entry);
  while (found && entry.th32OwnerProcessID != GetCurrentProcessId()) found = Thread32Next(snapshot, &entry);
  CloseHandle(snapshot);
  return found && entry.th32ThreadID == GetCurrentThreadId();
}

static int processor_count(void) { return pthread_num_processors_np(); }

static void fence_all_threads(void) { FlushProcessWriteBuffers(); }

static void sleep_for(int milliseconds) { Sleep((DWORD)milliseconds); }

/* Every C library in a process takes over the descriptors that it was started with. */
static bool pipe_has_ended(int descriptor, int milliseconds) {
  sleep_for(milliseconds);
  return !PeekNamedPipe((HANDLE)_get_osfhandle(descriptor), NULL, 0, NULL, NULL, NULL) && GetLastError() == ERROR_BROKEN_PIPE;
}

/* The job's one handle closes when this process ends, in whatever way. */
static void bind_offspring(void) {
  HANDLE all = CreateJobObjectW(NULL, NULL);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
  if (SetInformationJobObject(all, JobObjectExtendedLimitInformation, &limits, sizeof limits))
    AssignProcessToJobObject(all, GetCurrentProcess());
}

static void end_with_offspring(void) { TerminateProcess(GetCurrentProcess(), 1); }
