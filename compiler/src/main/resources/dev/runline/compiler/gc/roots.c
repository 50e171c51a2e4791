// Finds the references in the stack through LLVM's stack maps, version 3, on x86-64.
#include "collector.h"

typedef struct {
  uint32_t version, function_count, constant_count, record_count;
  struct { uint64_t address, frame_size, record_count; } functions[];
} StackMaps;

typedef struct {
  uint8_t kind, reserved;
  uint16_t size, base_register, reserved_too;
  int32_t offset; // or the value of a constant
} Location;

typedef struct {
  uint64_t id;
  uint32_t return_offset;
  uint16_t flags, location_count;
  Location locations[];
} Record;

typedef struct Frame {
  struct Frame *caller;
  uintptr_t return_address;
} Frame;

typedef struct {
  uintptr_t return_address;
  const Record *record;
} CallSite;

enum { DIRECT = 2, INDIRECT = 3, RBP = 6, RSP = 7 };
// A statepoint's locations are its convention, its flags, the number of its "deopt" operands, and then those.
enum { OPERAND_COUNT = 2, OPERANDS = 3 };

// The code generator's own label, which is why the runtime is linked into the program's module.
extern const StackMaps __LLVM_StackMaps __attribute__((visibility("hidden")));

static CallSite *call_sites; // a hash table with open addressing
static size_t call_site_mask;
static const Frame *outermost;

static CallSite *find_call_site(uintptr_t return_address) {
  size_t i = return_address * 0x9e3779b97f4a7c15 >> 32 & call_site_mask;
  while (call_sites[i].record && call_sites[i].return_address != return_address) i = (i + 1) & call_site_mask;
  return &call_sites[i];
}

// After the locations come the live-out registers, of which a statepoint has none. Each part is aligned to 8.
static const Record *next_record(const Record *record) {
  return (const Record *)(((uintptr_t)&record->locations[record->location_count] + 7 & -8) + 8);
}

static void index_stack_maps(void) {
  const StackMaps *maps = &__LLVM_StackMaps;
  for (call_site_mask = 1; call_site_mask < 2 * maps->record_count;) call_site_mask = 2 * call_site_mask + 1;
  call_sites = calloc(call_site_mask + 1, sizeof *call_sites);
  if (!call_sites) gc_fail("out of memory");
  const uint64_t *constants = (const uint64_t *)&maps->functions[maps->function_count];
  const Record *record = (const Record *)&constants[maps->constant_count];
  for (uint32_t function = 0; function < maps->function_count; function++) {
    for (uint64_t i = 0; i < maps->functions[function].record_count; i++, record = next_record(record)) {
      uintptr_t return_address = maps->functions[function].address + record->return_offset;
      *find_call_site(return_address) = (CallSite){return_address, record};
    }
  }
}

// The value of an operand in the frame that called this one. A constant is never in the heap, so it is given as null.
static char *operand_value(const Location *location, const Frame *callee) {
  if (location->kind > INDIRECT) return NULL;
  if (location->kind < DIRECT || (location->base_register != RBP && location->base_register != RSP))
    gc_fail("a stack map has a root that is not in its frame");
  char *address = (location->base_register == RBP ? (char *)callee->caller : (char *)(callee + 1)) + location->offset;
  return location->kind == DIRECT ? address : *(char **)address;
}

// The pass writes the number of values, the values, and then a stack slot and an offset for each reference in a slot.
static void visit_roots(void visit(char *reference)) {
  for (const Frame *frame = __builtin_frame_address(0); frame != outermost; frame = frame->caller) {
    const Record *record = find_call_site(frame->return_address)->record;
    if (!record) continue; // a call within the runtime
    const Location *operand = &record->locations[OPERANDS];
    const Location *end = operand + record->locations[OPERAND_COUNT].offset;
    for (int32_t values = operand++->offset; values > 0; values--) visit(operand_value(operand++, frame));
    for (; operand < end; operand += 2) visit(*(char **)(operand_value(operand, frame) + operand[1].offset));
  }
}
