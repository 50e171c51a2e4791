#include "breakpoints.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/user.h>
#include <unistd.h>

#include "codecopy.h"
#include "tracee.h"

enum { MAX_IMAGES = 2048 };

/* A file of code. Without `copy.bytes` it is one that is followed as a whole. */
static struct image {
  char *path;
  struct file_status status;
  struct code_copy copy;
  bool used;
} images[MAX_IMAGES];
static int image_count;
static bool has_new_images, turned_off;

void breakpoints_turn_off(void) { turned_off = true; }

static bool is_current(const struct image *image, struct file_status status) {
  return memcmp(&image->status, &status, sizeof status) == 0;
}

/* Null if the file is to be followed as a whole. */
static struct image *image_of(const char *path) {
  if (turned_off) return NULL;
  struct file_status status = file_status(path);
  struct image *vacant = image_count < MAX_IMAGES ? &images[image_count] : NULL;
  for (struct image *image = images; image < images + image_count; image++) {
    if (!image->path) {
      vacant = image;
    } else if (is_current(image, status) && strcmp(image->path, path) == 0) {
      return image->copy.bytes ? image : NULL;
    }
  }
  int file = vacant ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
  if (file < 0) return NULL;
  image_count += vacant == &images[image_count];
  has_new_images = true;
  *vacant = (struct image){.path = strdup(path), .status = status};
  if (!vacant->path) abort();
  bool copied = copy_make(&vacant->copy, file, (int)(vacant - images));
  close(file);
  return copied ? vacant : NULL;
}

static struct image *copy_in(const struct mapping *mapping) {
  if (!mapping || strncmp(mapping->name, COPY_NAME, strlen(COPY_NAME)) != 0) return NULL;
  unsigned index = (unsigned)atoi(mapping->name + strlen(COPY_NAME));
  return index < MAX_IMAGES && images[index].copy.bytes ? &images[index] : NULL;
}

bool breakpoints_wanted(pid_t tid, int fd) {
  char link[64], path[PATH_MAX] = "";
  snprintf(link, sizeof link, "/proc/%d/fd/%d", tid, fd);
  return readlink(link, path, sizeof path - 1) > 0 && image_of(path);
}

/* Returns false, and leaves the file's code in place, unless the process has the whole of it. */
static bool swap_in(const struct image *image, const struct mapping *mapping, pid_t tid) {
  const struct code_copy *copy = &image->copy;
  if (mapping->offset > copy->start || mapping->offset + (mapping->end - mapping->start) < copy->end) return false;
  uint64_t origin = mapping->start - mapping->offset, writable = 0;
  if (copy->pointer) {
    uint64_t hint = copy_place((int)(image - images));
    writable = tracee_map(tid, copy->fd, hint, copy->size, PROT_READ | PROT_WRITE, MAP_SHARED, 0);
    if (!writable) return false;
  }
  return tracee_map(tid, copy->fd, origin + copy->start, copy->end - copy->start, PROT_READ | PROT_EXEC,
                    MAP_PRIVATE | MAP_FIXED, copy->start) &&
         (!writable || ptrace(PTRACE_POKETEXT, tid, origin + copy->pointer, writable) == 0);
}

static const struct mappings *mappings_of(struct access_log *log, pid_t tid) {
  const struct mappings *all = tracee_mappings(tid);
  if (!all) log_reason(log, ACCESS_OUTSIDE, "the memory of one of its processes cannot be read");
  return all;
}

void breakpoints_inherit(struct access_log *log, pid_t server) {
  const struct mappings *all = mappings_of(log, server);
  for (size_t i = 0; all && i < all->count; i++) {
    struct image *image = copy_in(&all->each[i]);
    if (image) image->used = true;
  }
}

void breakpoints_install(struct access_log *log, pid_t tid) {
  tracee_forget_mappings();
  const struct mappings *all = mappings_of(log, tid);
  for (size_t i = 0; all && i < all->count; i++) {
    const struct mapping *mapping = &all->each[i];
    if (mapping->name[0] != '/' || copy_in(mapping)) continue;
    log_path(log, ACCESS_LOAD, mapping->name, true, tid);
    struct image *image = image_of(mapping->name);
    /* The loader may first map the whole file as code. */
    if (!image || mapping->offset >= image->copy.end ||
        mapping->offset + (mapping->end - mapping->start) <= image->copy.start) {
      continue;
    }
    image->used = true;
    if (!swap_in(image, mapping, tid)) log_path(log, ACCESS_READ, mapping->name, true, tid);
  }
  tracee_forget_mappings();
}

bool breakpoints_take(pid_t tid) {
  siginfo_t cause;
  if (ptrace(PTRACE_GETSIGINFO, tid, 0, &cause) != 0 || cause.si_code != SI_KERNEL) return false;
  uint64_t place = (uint64_t)ptrace(PTRACE_PEEKUSER, tid, offsetof(struct user_regs_struct, rip), 0) - 1;
  const struct mapping *mapping = tracee_mapping_at(tid, place);
  struct image *image = copy_in(mapping);
  struct function *function = image ? copy_trap_at(&image->copy, place - mapping->start + mapping->offset) : NULL;
  if (!function) return false;
  if (!function->executed) {
    copy_take_trap(&image->copy, function);
  } else {
    /* Either another thread came first, or the process has a page of its own. */
    long word = ptrace(PTRACE_PEEKTEXT, tid, place, 0);
    if ((word & 0xFF) == INT3) ptrace(PTRACE_POKETEXT, tid, place, (word & ~0xFFL) | function->original[0]);
  }
  ptrace(PTRACE_POKEUSER, tid, offsetof(struct user_regs_struct, rip), place);
  return true;
}

bool breakpoints_used(void) {
  for (int i = 0; i < image_count; i++) {
    if (images[i].used) return true;
  }
  return false;
}

bool breakpoints_within(pid_t tid, uint64_t start, uint64_t size) {
  const struct mappings *all = breakpoints_used() ? tracee_mappings(tid) : NULL;
  for (size_t i = 0; all && i < all->count; i++) {
    if (all->each[i].start < start + size && start < all->each[i].end && copy_in(&all->each[i])) return true;
  }
  return false;
}

static void report(struct access_log *log, struct image *image) {
  uint32_t *executed = malloc((image->copy.count + 1) * sizeof *executed);
  if (!executed) abort();
  log_entry(log, ACCESS_FUNCTIONS, image->path, image->status, executed, copy_collect(&image->copy, executed));
  free(executed);
}

void breakpoints_report(struct access_log *log) {
  for (struct image *image = images; image < images + image_count; image++) {
    if (image->used) report(log, image);
    image->used = false;
    if (has_new_images && image->path && !is_current(image, file_status(image->path))) {
      copy_discard(&image->copy);
      free(image->path);
      *image = (struct image){0};
    }
  }
  has_new_images = false;
}
