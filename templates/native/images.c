/* Starts and ends this image of a coarray program, as its main program would. Only for -fcoarray=lib. */
#define _DEFAULT_SOURCE
#include <stdlib.h>

void _gfortran_caf_init(int *argc, char ***argv);
void _gfortran_caf_finalize(void);

#ifdef __GLIBC__
/* Ending waits for the other images, so one that has failed just leaves, and the launcher ends the rest. */
static void end_image(int status, void *unused) {
  (void)unused;
  if (status == 0) _gfortran_caf_finalize();
}
#endif

__attribute__((constructor)) static void start_image(void) {
  _gfortran_caf_init(NULL, NULL);
#ifdef __GLIBC__
  on_exit(end_image, NULL);
#else
  atexit(_gfortran_caf_finalize);
#endif
}
