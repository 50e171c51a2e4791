#include "fitness.h"

#include <dirent.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>

#include "children.h"

enum { MAX_FILES = 512 };

static struct {
  const char *path;
  struct stat stat;
} *files;
static int file_count;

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
  char permissions[5];
  while (!found && fscanf(maps, "%*s %4s%*[^\n]", permissions) == 1) {
    found = permissions[1] == 'w' && permissions[3] == 's';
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

static bool remember(const char *path) {
  if (file_count == MAX_FILES) return false;
  files[file_count].path = path;
  return stat(path, &files[file_count++].stat) == 0;
}

static int remember_library(struct dl_phdr_info *library, size_t size, void *unused) {
  (void)size;
  (void)unused;
  /* The executable and the vDSO have no path here. A relative one would mean another file in another folder. */
  if (!strchr(library->dlpi_name, '/')) return 0;
  return library->dlpi_name[0] != '/' || !remember(library->dlpi_name);
}

bool remember_files(const char *executable) {
  files = calloc(MAX_FILES, sizeof *files);
  return files && executable && remember(executable) && dl_iterate_phdr(remember_library, NULL) == 0;
}

bool files_unchanged(void) {
  for (int i = 0; i < file_count; i++) {
    struct stat now, *then = &files[i].stat;
    if (stat(files[i].path, &now) != 0 || now.st_dev != then->st_dev || now.st_ino != then->st_ino ||
        now.st_size != then->st_size || now.st_ctim.tv_sec != then->st_ctim.tv_sec ||
        now.st_ctim.tv_nsec != then->st_ctim.tv_nsec) {
      return false;
    }
  }
  return true;
}
