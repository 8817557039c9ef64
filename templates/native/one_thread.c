/* OpenMP's library for a team of one thread. flang's omp_lib calls C's names, and code without it Fortran's. */
#include <time.h>

#define ROUTINE(type, name, parameters, body) \
  __attribute__((weak)) type omp_##name parameters { body; } \
  __attribute__((weak)) type omp_##name##_ parameters { body; }
#define ANSWER(name, value) ROUTINE(int, name, (void), return value)
#define IDLE(name) ROUTINE(void, name, (void), )

ANSWER(get_num_threads, 1)
ANSWER(get_max_threads, 1)
ANSWER(get_num_procs, 1)
ANSWER(get_thread_limit, 1)
ANSWER(get_max_active_levels, 1)
ANSWER(get_thread_num, 0)
ANSWER(get_active_level, 0)
ANSWER(get_num_devices, 0)
ANSWER(in_parallel, 0)
ANSWER(get_dynamic, 0)
ANSWER(get_nested, 0)
IDLE(set_num_threads)
IDLE(set_dynamic)
IDLE(set_nested)
IDLE(set_max_active_levels)
IDLE(set_schedule)

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

ROUTINE(double, get_wtime, (void), return now())
ROUTINE(double, get_wtick, (void), return 1e-6)

/* A lock counts how often it is held. */
ROUTINE(void, init_lock, (int *lock), *lock = 0)
ROUTINE(void, set_lock, (int *lock), *lock = 1)
ROUTINE(void, unset_lock, (int *lock), *lock = 0)
ROUTINE(int, test_lock, (int *lock), return *lock ? 0 : ++*lock)
IDLE(destroy_lock)
ROUTINE(void, init_nest_lock, (int *lock), *lock = 0)
ROUTINE(void, set_nest_lock, (int *lock), ++*lock)
ROUTINE(void, unset_nest_lock, (int *lock), --*lock)
ROUTINE(int, test_nest_lock, (int *lock), return ++*lock)
IDLE(destroy_nest_lock)
