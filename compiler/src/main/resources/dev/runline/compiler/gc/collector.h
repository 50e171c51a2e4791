// A precise mark-and-sweep collector that never moves an object. It serves one thread, whose functions keep frame
// pointers and have been through the statepoints pass.
#pragma once
#include "libc.h"

// Every object begins with a pointer to its descriptor. Without references it is atomic, and is never scanned.
typedef struct {
  size_t size;     // of an object, or of an array's element
  size_t is_array; // if so, the offsets are within each element
  size_t reference_count;
  const uint32_t *reference_offsets;
} Descriptor;

typedef struct {
  const Descriptor *descriptor;
  size_t length;
  char elements[];
} Array;

// No frame above the given one holds a reference. Reads KAL_GC.
static void gc_start(void *outermost_frame);
// Prints the counts if they are wanted, and gives all memory back.
static void gc_stop(void);
// Zeroed memory with its descriptor, or null if there is no room. The size is a multiple of 8.
static void *gc_allocate(const Descriptor *descriptor, size_t size);
// The user of the collector defines this.
static _Noreturn void gc_fail(const char *problem);
