#include "scan.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "instruction.h"

/* How far past the end of an array a pointer to it may be, as for a field of the element after the last. */
enum { END_REACH = 64 };

enum { MAX_THREADS = 8, SMALLEST_SHARE = 1000 };

struct scan found;

/* A loop over a static array has a pointer to its end, for which the linker keeps only the address. What lies there
 * differs from layout to layout, so such a pointer is counted from the array, if nothing there can be meant instead. */
struct doubt {
  struct part *function;
  const struct part *array;
  /* Of the reference, among all in code and among the function's. */
  size_t index, number;
};

static LIST(struct doubt) doubts;

/* The parts of one section from `first` up to `end`, which one thread scans. */
struct share {
  struct part *first, *end;
  const struct relocations *relocations;
  uint64_t salt;
  /* The part that is being scanned, without its addresses. */
  LIST(uint8_t) copy;
  LIST(struct target) targets;
};

static _Thread_local struct share *share;

static void blank(const struct part *part, int place, int width) {
  memset(share->copy.each + (place - part->start), 0, (size_t)width);
}

static void add(struct part *part, struct reference reference) {
  mix_into(part, (uint64_t)(reference.place - part->start) << 1 | (reference.target.section != 0));
  mix_into(part, reference.detail);
  if (reference.target.section == 0) return;
  APPEND(share->targets, reference.target);
  part->references++;
}

static enum use use_of(const struct instruction *instruction) {
  return takes_address(instruction->opcode) ? USE_ADDRESS : USE_DIRECT;
}

/* Returns whether it is for the operand that counts from the instruction's end. */
static bool add_relocation(struct part *part, struct instruction instruction, const Elf64_Rela *relocation) {
  int place = (int)relocation->r_offset;
  /* A linker that turns a jump through the GOT into a direct one moves the operand by a byte. */
  bool is_operand = instruction.relative >= 0 && (place == instruction.relative || place == instruction.relative + 1);
  int64_t sum = relocation_sum(relocation);
  blank(part, place, relocation_width(relocation));
  if (!is_relative(relocation)) {
    add(part, reference_of_absolute(relocation, place == instruction.displacement ? USE_INDEXED : USE_ADDRESS));
  } else if (is_operand) {
    add(part, reference_of(relocation, relative_target(&instruction), sum + instruction.end - place, use_of(&instruction)));
  } else {
    add(part, reference_of(relocation, sum + 4, sum + 4, USE_ADDRESS));
  }
  return is_operand;
}

/* `next` is its first relocation. Returns whether all of it is instructions. */
static bool scan_instructions(struct part *part, const struct relocations *relocations, size_t next) {
  struct instruction instruction;
  const int start = part->start, end = part->end;
  int last = -1, next_place = (int)(relocations->order[next] >> 32);
  for (int at = start; at < end; at = instruction.end) {
    if (!decode(&instruction, at) || instruction.end > end) return false;
    last = is_filler(instruction.opcode) ? last : instruction.opcode;
    bool is_relocated = false;
    for (; next_place < instruction.end; next_place = (int)(relocations->order[++next] >> 32)) {
      is_relocated |= add_relocation(part, instruction, relocation_at(relocations, next));
    }
    if (instruction.relative < 0) continue;
    int64_t target = relative_target(&instruction);
    if (!is_relocated && target >= start && target < end) continue;
    blank(part, instruction.relative, instruction.relative_width);
    if (!is_relocated) add(part, reference_to(instruction.relative, part->section, target, use_of(&instruction), 0));
  }
  /* Assembly may fall through to whatever comes next. */
  const struct part *after = last >= 0 && !may_be_last(last) ? part_at(end - 1) + 1 : NULL;
  if (after && after < parts.each + parts.count && after->section == part->section) {
    add(part, reference_to(end, part->section, after->start, USE_DIRECT, 0));
  }
  return true;
}

static bool is_sum(const struct target *target) {
  return !target->exact && target->use == USE_ADDRESS && role_of(target->section) == ROLE_DATA;
}

/* Marks the data that one function refers to, but for what settle_doubts must decide. */
static void mark_targets(struct part *function) {
  static LIST(const struct part *) arrays;
  const struct target *end = found.in_code.each + found.in_code.count, *first = end - function->references;
  arrays.count = 0;
  for (const struct target *target = first; target < end; target++) {
    const struct part *object = is_sum(target) ? part_at(target->address) : NULL;
    if (object && object->kind == KIND_OBJECT && is_static(object->symbol)) APPEND(arrays, object);
  }
  for (const struct target *target = first; target < end; target++) {
    const struct part *before = NULL;
    for (size_t i = 0; i < arrays.count && is_sum(target); i++) {
      if (arrays.each[i]->end <= target->address && (!before || arrays.each[i]->end > before->end)) before = arrays.each[i];
    }
    if (before && target->address - before->end < END_REACH && before->section == target->section) {
      APPEND(doubts, (struct doubt){function, before, (size_t)(target - found.in_code.each), (size_t)(target - first)});
    } else if (role_of(target->section) == ROLE_DATA) {
      layout_mark(target->address);
    }
  }
}

/* When all functions are marked. An object of another source file would have been named. */
static void settle_doubts(void) {
  LIST(int) meant = {0};
  FOR_EACH(doubt, doubts) {
    struct target *target = &found.in_code.each[doubt->index];
    const struct part *there = part_at(target->address);
    if (there->kind == KIND_OBJECT ? are_siblings(doubt->array->symbol, there->symbol)
                                   : !layout_is_spoken_for(target->address)) {
      APPEND(meant, target->address);
      continue;
    }
    mix_into(doubt->function, mix(doubt->number, (uint64_t)(target->address - doubt->array->start)));
    APPEND(found.overshoots, (struct overshoot){doubt->function->start, *target});
    target->address = doubt->array->start;
  }
  FOR_EACH(address, meant) layout_mark(*address);
}

static void *scan_share(void *given) {
  struct share own = *(struct share *)given;
  share = &own;
  size_t next = 0;
  for (struct part *part = own.first; part < own.end; part++) {
    while ((int)(own.relocations->order[next] >> 32) < part->start) next++;
    size_t size = (size_t)(part->end - part->start);
    /* With room for a relocation that starts in its last byte. */
    while (own.copy.capacity < size + sizeof(uint64_t)) own.copy.each = enlarge(own.copy.each, &own.copy.capacity, 1);
    memcpy(own.copy.each, file.memory + part->start, size);
    if (!scan_instructions(part, own.relocations, next)) mix_into(part, own.salt);
    part->hash = mix_bytes(part->hash, own.copy.each, size);
  }
  ((struct share *)given)->targets = own.targets;
  share = NULL;
  return NULL;
}

static void scan_section(struct part *first, size_t count, uint64_t salt) {
  struct relocations relocations = relocations_of(first->section);
  cpu_set_t allowed;
  size_t threads = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
  threads = MAX(1, MIN(MIN(threads, MAX_THREADS), count / SMALLEST_SHARE));
  struct share shares[MAX_THREADS];
  pthread_t ids[MAX_THREADS];
  bool started[MAX_THREADS];
  for (size_t i = threads; i-- > 0;) {
    struct share *each = &shares[i];
    *each = (struct share){first + count * i / threads, first + count * (i + 1) / threads, &relocations, .salt = salt};
    started[i] = i > 0 && pthread_create(&ids[i], NULL, scan_share, each) == 0;
    if (!started[i]) scan_share(each);
  }
  for (struct share *each = shares; each < shares + threads; each++) {
    if (started[each - shares]) pthread_join(ids[each - shares], NULL);
    const struct target *next = each->targets.each;
    for (struct part *part = each->first; part < each->end; part++) {
      for (int i = 0; i < part->references; i++) APPEND(found.in_code, *next++);
      mark_targets(part);
    }
    free(each->targets.each);
  }
  free(relocations.order);
}

void scan_code(uint64_t salt) {
  for (size_t first = 0, end = 0; first < parts.count; first = end) {
    while (end < parts.count && parts.each[end].section == parts.each[first].section) end++;
    if (is_code(&parts.each[first])) scan_section(&parts.each[first], end - first, salt);
  }
  settle_doubts();
}

static struct reference read_entry(const Elf64_Rela *relocation, const struct section *handlers) {
  int place = (int)relocation->r_offset;
  /* The types that a handler catches are known to count from their own places. */
  int64_t base = handlers && place >= handlers->start && place < handlers->end ? place : layout_start_of(place);
  return reference_of(relocation, base + int_at(file.memory + place), base + relocation_sum(relocation) - place, USE_ENTRY);
}

/* A pointer that only the loader knows of could change unseen. `filled` has the places of all others. */
static void require_known_pointers(const uint64_t *filled) {
  FOR_EACH(section, file.sections) {
    if (section->header->sh_type != SHT_RELA || !(section->header->sh_flags & SHF_ALLOC)) continue;
    struct relocations loaders = relocations_in(section);
    for (const Elf64_Rela *each; loaders.count > 0 && (each = relocation_at(&loaders, --loaders.count));) {
      int place = (int)each->r_offset;
      const struct part *part = part_at(place);
      if (part->start <= place && place < part->end && ELF64_R_TYPE(each->r_info) != R_X86_64_COPY &&
          (is_code(part) || !has_bit(filled, place))) {
        unfit("the loader changes %s in a way that is not followed", file.sections.each[part->section].name);
      }
    }
    free(loaders.order);
  }
}

void scan_data(void) {
  LIST(struct relocations) tables = {0};
  for (size_t index = 0; index < file.sections.count; index++) {
    if (role_of(index) == ROLE_DATA || role_of(index) == ROLE_WHOLE) APPEND(tables, relocations_of(index));
  }
  const struct section *handlers = section_named(".gcc_except_table");
  /* An entry counts from the start of its table, which only the other references show. */
  for (int entries = 0; entries <= 1; entries++) {
    size_t known = found.in_data.count;
    FOR_EACH(table, tables) {
      for (size_t i = 0; i < table->count; i++) {
        const Elf64_Rela *each = relocation_at(table, i);
        if (is_relative(each) != entries) continue;
        APPEND(found.in_data, entries ? read_entry(each, handlers) : reference_of_absolute(each, USE_ADDRESS));
      }
    }
    for (const struct reference *each = found.in_data.each + known; known < found.in_data.count; known++, each++) {
      if (role_of(each->target.section) == ROLE_DATA) layout_mark(each->target.address);
    }
  }
  uint64_t *filled = allocate((size_t)file.end / 64 + 1, sizeof *filled);
  FOR_EACH(table, tables) {
    for (size_t i = 0; i < table->count; i++) {
      const Elf64_Rela *each = relocation_at(table, i);
      memset(file.memory + each->r_offset, 0, (size_t)relocation_width(each));
      if (!is_relative(each)) set_bit(filled, (int)each->r_offset);
    }
    free(table->order);
  }
  require_known_pointers(filled);
  free(filled);
}
