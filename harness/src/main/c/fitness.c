#include "fitness.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "children.h"
#include "codecopy.h"

static int count_entries(const char *path) {
  DIR *directory = opendir(path);
  if (!directory) return -1;
  int count = 0;
  for (struct dirent *entry; (entry = readdir(directory));) count += entry->d_name[0] != '.';
  closedir(directory);
  return count;
}

static bool has_shared_memory(void) {
  FILE *maps = fopen("/proc/self/maps", "re");
  if (!maps) return true;
  bool found = false;
  char permissions[5], rest[256];
  while (!found && fscanf(maps, "%*s %4s%255[^\n]%*[^\n]", permissions, rest) == 2) {
    found = permissions[1] == 'w' && permissions[3] == 's' && !strstr(rest, COPY_NAME);
  }
  fclose(maps);
  return found;
}

static bool has_timer(void) {
  const int timers[] = {ITIMER_REAL, ITIMER_VIRTUAL, ITIMER_PROF};
  for (size_t i = 0; i < sizeof timers / sizeof *timers; i++) {
    struct itimerval timer;
    if (getitimer(timers[i], &timer) == 0 && timerisset(&timer.it_value)) return true;
  }
  return false;
}

bool fit_to_fork(void) {
  /* The three standard descriptors, the control socket and the listing's own. */
  const int expected_descriptors = 5;
  return count_entries("/proc/self/task") == 1 && count_entries("/proc/self/fd") == expected_descriptors &&
         !children_exist() && !has_shared_memory() && !has_timer();
}

long count_reads(void) {
  static long looks;
  char text[512] = "";
  int io = open("/proc/self/io", O_RDONLY | O_CLOEXEC);
  if (io < 0) return 0;
  const char *field = read(io, text, sizeof text - 1) > 0 ? strstr(text, "syscr: ") : NULL;
  close(io);
  return field ? atol(field + strlen("syscr: ")) - looks++ : 0;
}
