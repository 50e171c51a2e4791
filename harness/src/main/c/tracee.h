/* Looking into a thread that ptrace has stopped, and acting for it. For x86-64. */
#ifndef RUNLINE_TRACEE_H
#define RUNLINE_TRACEE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* Executable memory, or a copy of code in any state. `name` is a path, a name such as [vdso], or empty. */
struct mapping {
  uint64_t start, end, offset;
  char *name;
};

struct mappings {
  size_t count;
  struct mapping *each;
};

/* Waits for the next thread that stops or ends. */
pid_t tracee_wait(int *status);

bool tracee_read(pid_t tid, uint64_t address, void *into, size_t size);
bool tracee_read_string(pid_t tid, uint64_t address, char *into, size_t capacity);

/* Valid until the next call. Null if they cannot be read. */
const struct mappings *tracee_mappings(pid_t tid);
const struct mapping *tracee_mapping_at(pid_t tid, uint64_t address);

/* To be called whenever some process may have got other code. */
void tracee_forget_mappings(void);

/* Has a thread that is stopped at the end of a system call mmap our descriptor `fd`. Returns the address, or 0. */
uint64_t tracee_map(pid_t tid, int fd, uint64_t start, uint64_t size, int protection, int flags, uint64_t offset);

#endif
