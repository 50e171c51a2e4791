// The heap is one reserved range of blocks. A block holds cells of one size, all atomic or none, and an object larger
// than half a block has a run of blocks. So an address alone leads to its object, even one in the object's middle.
#include "collector.h"
#include "roots.c"

enum { BLOCK_SIZE = 16384, MIN_CELL = 16, MAX_CELL = BLOCK_SIZE / 2, MAX_CELLS = BLOCK_SIZE / MIN_CELL };
enum { MIN_BUDGET = 4 << 20, POISON = 0xdb };
// Halving the state of a cell sweeps it.
enum { FREE, ALLOCATED, MARKED };
// What -clobber-non-live writes.
#define CLOBBERED ((char *)0xdeaddeaddeaddead)

typedef struct Block {
  size_t cell_size;    // 0 if the block is free
  uint32_t reciprocal; // of the cell size, times 2^32; 0 in a run, which is one cell
  uint32_t distance;   // back to the first block of its run
  uint32_t marked;
  bool atomic;
  struct Block *next; // in its pool
} Block;

// Where cells of one size and kind come from: a range of free ones, the rest of its block, and blocks with gaps.
typedef struct {
  char *next, *limit;
  Block *block, *waiting;
  size_t cursor;
} Pool;

static struct {
  char *start;
  Block *blocks;
  uint8_t (*states)[MAX_CELLS];
  size_t capacity, used, first_free; // in blocks
  size_t claimed, budget;            // bytes since the last collection, and until the next
  Pool pools[MAX_CELL / 8 + 1][2];
} heap;

// The objects that are marked and not yet scanned. It is on the C heap, so a deep structure needs no deep stack.
static struct {
  const Array **objects;
  size_t size, capacity;
} pending;

static struct { size_t collections, allocated[2], freed, scanned; } counts;
static bool stress, stats;

static size_t reservation(size_t blocks) { return blocks * (BLOCK_SIZE + MAX_CELLS + sizeof(Block)); }
static size_t blocks_for(size_t size) { return (size + BLOCK_SIZE - 1) / BLOCK_SIZE; }
static char *memory_of(const Block *block) { return heap.start + (block - heap.blocks) * BLOCK_SIZE; }
static uint8_t *states_of(const Block *block) { return heap.states[block - heap.blocks]; }
static size_t cells_in(const Block *block) { return block->reciprocal ? BLOCK_SIZE / block->cell_size : 1; }
static Pool *pool_for(size_t cell_size, bool atomic) { return &heap.pools[cell_size / 8][atomic]; }

// Marking

static void grow_pending(void) {
  pending.capacity = 2 * pending.capacity + 1024;
  const Array **objects = realloc(pending.objects, pending.capacity * sizeof *objects);
  if (!objects) gc_fail("out of memory");
  pending.objects = objects;
}

static inline __attribute__((always_inline)) void mark(char *reference) {
  size_t offset = (uintptr_t)reference - (uintptr_t)heap.start;
  if (offset >= heap.used * BLOCK_SIZE) { // null, or a literal
    if (reference == CLOBBERED) gc_fail("the collector found a reference that was clobbered as dead");
    return;
  }
  Block *block = &heap.blocks[offset / BLOCK_SIZE];
  block -= block->distance;
  size_t cell = offset % BLOCK_SIZE * block->reciprocal >> 32;
  uint8_t *state = &states_of(block)[cell];
  if (*state == MARKED) return;
  if (*state == FREE) gc_fail("the collector found a reference to an object that it has freed");
  *state = MARKED;
  block->marked++;
  if (block->atomic) return;
  if (pending.size == pending.capacity) grow_pending();
  pending.objects[pending.size++] = (const Array *)(memory_of(block) + cell * block->cell_size);
}

static void scan_pending(void) {
  for (; pending.size > 0; counts.scanned++) {
    const Array *object = pending.objects[--pending.size];
    const Descriptor type = *object->descriptor;
    const char *part = type.is_array ? object->elements : (const char *)object;
    for (size_t parts = type.is_array ? object->length : 1; parts > 0; parts--, part += type.size)
      for (size_t i = 0; i < type.reference_count; i++) mark(*(char **)(part + type.reference_offsets[i]));
  }
}

// Sweeping

static void sweep(Block *block) {
  uint8_t *states = states_of(block);
  size_t cells = cells_in(block), size = block->cell_size;
  for (size_t i = 0; stress && i < cells; i++)
    if (states[i] == ALLOCATED) memset(memory_of(block) + i * size, POISON, size);
  for (size_t i = 0; i < cells; i++) states[i] /= 2;
  Pool *pool = block->reciprocal ? pool_for(size, block->atomic) : NULL;
  if (pool && pool->block == block) return;
  if (block->marked == 0) {
    memset(block, 0, blocks_for(size) * sizeof *block);
  } else if (pool && block->marked < cells) {
    block->next = pool->waiting;
    pool->waiting = block;
  }
}

static void collect(void) {
  visit_roots(mark);
  scan_pending();
  for (size_t size = MIN_CELL; size <= MAX_CELL; size += 8) {
    for (int atomic = 0; atomic < 2; atomic++) {
      // Under stress a pool goes on through its block, so that what is freed stays poisoned for a while.
      Pool *pool = pool_for(size, atomic);
      *pool = (Pool){.block = stress ? pool->block : NULL, .cursor = pool->cursor};
    }
  }
  size_t live_objects = 0, live_bytes = 0;
  for (Block *block = heap.blocks + heap.used; block-- > heap.blocks;) {
    if (block->cell_size == 0 || block->distance > 0) continue;
    live_objects += block->marked;
    live_bytes += block->marked * block->cell_size;
    sweep(block);
    block->marked = 0;
  }
  heap.first_free = heap.claimed = 0;
  heap.budget = stress ? 0 : live_bytes > MIN_BUDGET ? live_bytes : MIN_BUDGET;
  counts.collections++;
  counts.freed = counts.allocated[false] + counts.allocated[true] - live_objects;
}

// Allocating

// The first run of free blocks that holds a cell of this size; null if there is none.
static Block *take_blocks(size_t cell_size, bool atomic) {
  size_t wanted = blocks_for(cell_size), found = 0;
  while (heap.first_free < heap.used && heap.blocks[heap.first_free].cell_size) heap.first_free++;
  size_t end = heap.first_free;
  for (; found < wanted && end < heap.used; end++) found = heap.blocks[end].cell_size ? 0 : found + 1;
  size_t first = end - found;
  if (wanted > heap.capacity - first) return NULL;
  if (first + wanted > heap.used) heap.used = first + wanted;
  for (size_t i = 0; i < wanted; i++)
    heap.blocks[first + i] = (Block){.cell_size = cell_size, .distance = i, .atomic = atomic};
  if (cell_size <= MAX_CELL) heap.blocks[first].reciprocal = UINT32_MAX / cell_size + 1;
  return &heap.blocks[first];
}

static char *claim_large(size_t size, bool atomic) {
  char *untouched = heap.start + heap.used * BLOCK_SIZE;
  Block *block = take_blocks(size, atomic);
  if (!block) return NULL;
  char *memory = memory_of(block);
  memset(memory, 0, memory + size < untouched ? size : (size_t)(untouched - memory));
  *states_of(block) = ALLOCATED;
  heap.claimed += blocks_for(size) * BLOCK_SIZE;
  return memory;
}

// Gives the pool its next range of free cells, and returns the first of them.
static char *claim_cells(size_t size, bool atomic) {
  Pool *pool = pool_for(size, atomic);
  size_t cells = BLOCK_SIZE / size;
  uint8_t *first = NULL;
  while (!pool->block || !(first = memchr(states_of(pool->block) + pool->cursor, FREE, cells - pool->cursor))) {
    pool->block = pool->waiting ? pool->waiting : take_blocks(size, atomic);
    if (!pool->block) return NULL;
    pool->waiting = pool->block->next;
    pool->cursor = 0;
  }
  size_t index = first - states_of(pool->block);
  uint8_t *taken = memchr(first, ALLOCATED, cells - index);
  size_t count = stress ? 1 : taken ? (size_t)(taken - first) : cells - index;
  memset(first, ALLOCATED, count);
  char *memory = memset(memory_of(pool->block) + index * size, 0, count * size);
  pool->cursor = index + count;
  pool->next = memory + size;
  pool->limit = memory + count * size;
  heap.claimed += count * size;
  return memory;
}

static __attribute__((noinline)) char *allocate_slowly(size_t size, bool atomic) {
  char *(*claim)(size_t, bool) = size > MAX_CELL ? claim_large : claim_cells;
  char *memory = heap.claimed < heap.budget ? claim(size, atomic) : NULL;
  if (memory) return memory;
  collect();
  return claim(size, atomic);
}

// Above 128 bytes there are four sizes of cell for each doubling.
static size_t cell_size_for(size_t size) {
  if (size <= 128 || size > MAX_CELL) return size < MIN_CELL ? MIN_CELL : size;
  size_t step = (size_t)1 << (61 - __builtin_clzl(size - 1));
  return (size + step - 1) & -step;
}

static inline void *gc_allocate(const Descriptor *descriptor, size_t size) {
  bool atomic = descriptor->reference_count == 0;
  size = cell_size_for(size);
  Pool *pool = pool_for(size > MAX_CELL ? 0 : size, atomic); // the pool of size 0 is always empty
  char *memory = pool->next;
  if (memory != pool->limit) {
    pool->next += size;
  } else if (!(memory = allocate_slowly(size, atomic))) {
    return NULL;
  }
  counts.allocated[atomic]++;
  *(const Descriptor **)memory = descriptor;
  return memory;
}

// Starting and stopping

static void read_options(void) {
  for (const char *word = getenv("KAL_GC"); word && *word;) {
    size_t length = strcspn(word, ",");
    if (length == 6 && !memcmp(word, "stress", 6)) stress = true;
    else if (length == 5 && !memcmp(word, "stats", 5)) stats = true;
    else gc_fail("KAL_GC must be 'stress', 'stats' or 'stress,stats'");
    word += length + (word[length] == ',');
  }
}

static void gc_start(void *outermost_frame) {
  outermost = outermost_frame;
  read_options();
  index_stack_maps();
  // As much as the machine has, or as a limit on address space allows. Only what is touched costs memory.
  for (heap.capacity = sysconf(SC_PHYS_PAGES) * sysconf(SC_PAGESIZE) / BLOCK_SIZE;; heap.capacity /= 2) {
    if (heap.capacity == 0) gc_fail("out of memory");
    heap.start = mmap(NULL, reservation(heap.capacity), PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1, 0);
    if (heap.start != MAP_FAILED) break;
  }
  heap.states = (void *)(heap.start + heap.capacity * BLOCK_SIZE);
  heap.blocks = (Block *)(heap.states + heap.capacity);
  heap.budget = stress ? 0 : MIN_BUDGET;
}

static void gc_stop(void) {
  if (stats) {
    dprintf(2, "gc: %zu collections\ngc: %zu objects allocated, %zu of them atomic\n", counts.collections,
            counts.allocated[false] + counts.allocated[true], counts.allocated[true]);
    dprintf(2, "gc: %zu objects freed\ngc: %zu objects scanned\ngc: %zu KB of heap\n", counts.freed, counts.scanned,
            heap.used * BLOCK_SIZE / 1024);
  }
  if (heap.blocks) munmap(heap.start, reservation(heap.capacity));
  free(pending.objects);
  free(call_sites);
}
