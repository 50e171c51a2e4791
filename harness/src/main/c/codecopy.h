/* A copy of a file's code in shared memory, with a one-shot breakpoint at the start of each function.
 *
 * A trap costs two switches between processes, and a test hits thousands. So in a compiler's function the breakpoint is
 * a call to a stub, which marks the function and restores it through a second, writable mapping. Any other gets a trap,
 * which needs no stack and covers only one byte.
 */
#ifndef RUNLINE_CODECOPY_H
#define RUNLINE_CODECOPY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How the copies show in /proc/PID/maps, before their numbers. */
#define COPY_NAME "/memfd:runline-code-"

enum { INT3 = 0xCC };

/* The stub reads these, in order of their offsets. */
struct function {
  uint32_t offset;
  bool executed, calls_stub;
  /* How many tests in a row have executed it, and for how many more it goes without its breakpoint. */
  uint8_t streak, rest;
  uint8_t original[8];
};

struct code_copy {
  int fd;
  /* Has the file's offsets, and its pages from `start` to `end`. The functions follow, up to `size`. */
  uint8_t *bytes;
  uint64_t start, end, size;
  /* Adding this to an offset gives the address in the file. */
  uint64_t shift;
  /* Where each process needs the address of its writable mapping. 0 if there is no stub. */
  uint64_t pointer;
  struct function *functions;
  size_t count;
};

/* A hint for the writable mapping: fit for huge pages, and so far from others that no buffer's overflow runs into it. */
uint64_t copy_place(int number);

/* False unless the file was linked with --emit-relocs, and has symbols and one segment of code. */
bool copy_make(struct code_copy *copy, int file, int number);
void copy_discard(struct code_copy *copy);

/* Null unless a trap of ours is, or was, at that offset. */
struct function *copy_trap_at(const struct code_copy *copy, uint64_t offset);
void copy_take_trap(struct code_copy *copy, struct function *function);

/* Gives the addresses of the executed functions, at most `count`, and puts their breakpoints back. Some of them may only
 * be taken as executed. */
size_t copy_collect(struct code_copy *copy, uint32_t *addresses);

#endif
