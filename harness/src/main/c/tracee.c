#include "tracee.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

#include "codecopy.h"

enum { PAGE = 4096, RED_ZONE = 128, CACHED_THREADS = 16 };

/* What other threads reported while one was making a call for us. */
static struct stop {
  pid_t tid;
  int status;
} *postponed;
static size_t postponed_count;

static struct cached {
  pid_t tid;
  struct mappings mappings;
} cache[CACHED_THREADS];

static void *grow(void *array, size_t count, size_t size) {
  array = realloc(array, (count + 1) * size);
  if (!array) abort();
  return array;
}

pid_t tracee_wait(int *status) {
  if (postponed_count == 0) return waitpid(-1, status, __WALL);
  struct stop first = postponed[0];
  memmove(postponed, postponed + 1, --postponed_count * sizeof *postponed);
  *status = first.status;
  return first.tid;
}

bool tracee_read(pid_t tid, uint64_t address, void *into, size_t size) {
  return process_vm_readv(tid, &(struct iovec){into, size}, 1, &(struct iovec){(void *)address, size}, 1, 0) ==
         (ssize_t)size;
}

bool tracee_read_string(pid_t tid, uint64_t address, char *into, size_t capacity) {
  for (size_t done = 0, size; done < capacity; done += size) {
    /* The next page may not exist. */
    size = PAGE - (address + done) % PAGE;
    if (size > capacity - done) size = capacity - done;
    if (!tracee_read(tid, address + done, into + done, size)) return false;
    if (memchr(into + done, 0, size)) return true;
  }
  return false;
}

const struct mappings *tracee_mappings(pid_t tid) {
  struct cached *slot = &cache[tid % CACHED_THREADS];
  struct mappings *all = &slot->mappings;
  if (slot->tid == tid) return all;
  char line[PAGE + 256];
  snprintf(line, sizeof line, "/proc/%d/maps", tid);
  FILE *maps = fopen(line, "re");
  if (!maps) return NULL;
  while (all->count > 0) free(all->each[--all->count].name);
  while (fgets(line, sizeof line, maps)) {
    struct mapping mapping;
    int name = 0;
    const char *permissions = strchr(line, ' ');
    if (!permissions || (permissions[3] != 'x' && !strstr(line, COPY_NAME))) continue;
    line[strcspn(line, "\n")] = 0;
    sscanf(line, "%" SCNx64 "-%" SCNx64 " %*s %" SCNx64 " %*s %*s %n", &mapping.start, &mapping.end, &mapping.offset, &name);
    if (name == 0 || !(mapping.name = strdup(line + name))) abort();
    all->each = grow(all->each, all->count, sizeof mapping);
    all->each[all->count++] = mapping;
  }
  fclose(maps);
  slot->tid = tid;
  return all;
}

const struct mapping *tracee_mapping_at(pid_t tid, uint64_t address) {
  const struct mappings *all = tracee_mappings(tid);
  for (size_t i = 0; all && i < all->count; i++) {
    if (address >= all->each[i].start && address < all->each[i].end) return &all->each[i];
  }
  return NULL;
}

void tracee_forget_mappings(void) {
  for (int i = 0; i < CACHED_THREADS; i++) cache[i].tid = 0;
}

/* The address of a syscall instruction that is there whatever we replace: the vDSO's, which is the same as ours. */
static uint64_t find_system_call(pid_t tid) {
  const struct mappings *all = tracee_mappings(tid);
  const char *ours = (const char *)getauxval(AT_SYSINFO_EHDR);
  for (size_t i = 0; ours && all && i < all->count; i++) {
    if (strcmp(all->each[i].name, "[vdso]") != 0) continue;
    const char *found = memmem(ours, all->each[i].end - all->each[i].start, "\x0f\x05", 2);
    char theirs[2];
    uint64_t address = found ? all->each[i].start + (uint64_t)(found - ours) : 0;
    return found && tracee_read(tid, address, theirs, 2) && memcmp(theirs, found, 2) == 0 ? address : 0;
  }
  return 0;
}

/* Returns the call's result, or -1. */
static long call(pid_t tid, struct user_regs_struct registers, long number, uint64_t first) {
  registers.rax = number;
  registers.rdi = first;
  if (ptrace(PTRACE_SETREGS, tid, 0, &registers) != 0) return -1;
  /* It stops as it enters the call and as it leaves it, and in between for the filter. */
  for (int stops = 0, status; stops < 2; stops += WSTOPSIG(status) == (SIGTRAP | 0x80)) {
    if (ptrace(PTRACE_SYSCALL, tid, 0, 0) != 0) return -1;
    for (pid_t other; (other = waitpid(-1, &status, __WALL)) != tid;) {
      if (other < 0) return -1;
      postponed = grow(postponed, postponed_count, sizeof *postponed);
      postponed[postponed_count++] = (struct stop){other, status};
    }
    if (!WIFSTOPPED(status)) return -1;
  }
  return ptrace(PTRACE_GETREGS, tid, 0, &registers) == 0 ? (long)registers.rax : -1;
}

uint64_t tracee_map(pid_t tid, int fd, uint64_t start, uint64_t size, int protection, int flags, uint64_t offset) {
  struct user_regs_struct saved;
  uint64_t mask, all = ~(uint64_t)0, instruction = find_system_call(tid);
  char path[64];
  snprintf(path, sizeof path, "/proc/%d/fd/%d", getpid(), fd);
  if (!instruction || ptrace(PTRACE_GETREGS, tid, 0, &saved) != 0) return 0;
  uint64_t text = saved.rsp - RED_ZONE - sizeof path;
  struct iovec from = {path, sizeof path}, to = {(void *)text, sizeof path};
  if (process_vm_writev(tid, &from, 1, &to, 1, 0) != sizeof path ||
      ptrace(PTRACE_GETSIGMASK, tid, sizeof mask, &mask) != 0 || ptrace(PTRACE_SETSIGMASK, tid, sizeof all, &all) != 0) {
    return 0;
  }
  struct user_regs_struct registers = saved;
  registers.rip = instruction;
  registers.rsi = O_RDWR | O_CLOEXEC;
  long theirs = call(tid, registers, SYS_open, text);
  long mapped = -1;
  if (theirs >= 0) {
    registers.rsi = size;
    registers.rdx = protection;
    registers.r10 = flags;
    registers.r8 = theirs;
    registers.r9 = offset;
    mapped = call(tid, registers, SYS_mmap, start);
    call(tid, registers, SYS_close, theirs);
  }
  ptrace(PTRACE_SETREGS, tid, 0, &saved);
  ptrace(PTRACE_SETSIGMASK, tid, sizeof mask, &mask);
  return mapped < 0 ? 0 : (uint64_t)mapped;
}
