#include "linkage.h"

#include <stdlib.h>

#include "classify.h"
#include "loader.h"
#include "scan.h"
#include "unwind.h"

enum {
  /* The widest load, and also how far a pointer that looks right is taken to be off. */
  NEAR = 64,
  /* How far ahead the object may be that a pointer means, if that points into the middle of something. */
  FAR = 1024,
};

struct linkage linkage;

struct edge {
  int from, to;
};

typedef LIST(struct edge) edges;

static edges embedded, reached, nearby;
static bool *leads_to_user;
static enum { UNSEEN, ENTERED, FINISHED } __attribute__((packed)) *progress;

static struct part *root(void) { return &parts.each[parts.count]; }

static void reach(const struct part *from, const struct part *target) {
  struct edge edge = {index_of(from), index_of(target)};
  if (reached.count == 0 || memcmp(&reached.each[reached.count - 1], &edge, sizeof edge) != 0) APPEND(reached, edge);
}

static void add_range(const struct part *from, const struct part *first, const struct part *last) {
  struct edge pair[] = {{index_of(from), index_of(first)}, {index_of(from), index_of(last) + 1}};
  if (nearby.count > 0 && memcmp(&nearby.each[nearby.count - 2], pair, sizeof pair) == 0) return;
  APPEND(nearby, pair[0]);
  APPEND(nearby, pair[1]);
}

static void mix_content(struct part *part) {
  const struct section *section = &file.sections.each[part->section];
  bool is_padded = part->kind == KIND_UNSIZED || part->kind == KIND_STRING || part->kind == KIND_TABLE;
  mix_into(part, (uint64_t)part->name);
  mix_into(part, is_padded ? 0 : (uint64_t)(part->end - part->start));
  mix_into(part, section->header->sh_flags & (SHF_WRITE | SHF_ALLOC | SHF_EXECINSTR));
  if (is_code(part)) return;
  int end = section->header->sh_type == SHT_NOBITS ? part->start : part->end;
  while (is_padded && end > part->start && file.memory[end - 1] == 0) end--;
  part->hash = mix_bytes(part->hash, file.memory + part->start, (size_t)(end - part->start));
}

/* A string that has lost its tail to another need not read as text: it may be short, wide, or in another script. It may as
 * well be a table that some other follows, so the tail counts only for those who point at it, and not for its neighbours. */
static void mix_tail(struct part *from, const struct part *string) {
  for (int width = 1; width <= 4; width *= 2) {
    int end = end_as_string(string, width);
    if (end > string->end) from->hash = mix_bytes(from->hash, file.memory + string->end, (size_t)(end - string->end));
  }
}

/* For table[i - 1] to mean another table, it is enough that the two change places. */
static void mix_followers(struct part *from, const struct part *target, int address) {
  for (const struct part *next = target + 1, *last = part_at(address + NEAR); next <= last; next++) {
    if (next->section == target->section && next->name && is_static(next->symbol)) {
      mix_into(from, mix((uint64_t)next->name, (uint64_t)(next->start - address)));
    }
  }
}

/* Whether programs usually point there. */
static bool looks_right(const struct part *target, int address) {
  return target->kind == KIND_STRING || (target->kind == KIND_OBJECT && (address == target->start || is_virtual_table(target)));
}

static bool is_blank(const struct part *part, int limit) {
  return part->kind == KIND_UNSIZED && !has_pointers(part) && is_zero(part->start, MIN(part->end, limit));
}

/* `all` are the function's references. One that also has an earlier address in the object means that object. */
static bool walks_through(const struct part *function, const struct target *all, const struct part *object, int address) {
  for (const struct target *each = all; each < all + function->references; each++) {
    if (each->address >= object->start && each->address < address) return true;
  }
  return false;
}

/* A pointer to table - 1 lands in whatever comes before the table. Padding has no start to count from, so there the
 * distance to the table is needed too. Pointers to unnamed data are nearly always to its start, and those in data often
 * lead into an array: for them the next object would only change with the layout. */
static void mix_next_object(struct part *from, const struct target *all, struct target reference) {
  if (reference.exact || reference.use != USE_ADDRESS) return;
  int address = reference.address;
  const struct part *target = part_at(address);
  bool in_padding = is_blank(target, address + FAR);
  if (!in_padding && (target->kind != KIND_OBJECT || looks_right(target, address))) return;
  int limit = address + (in_padding ? FAR : NEAR);
  const struct part *next = target + 1;
  while (next < root() && next->start <= limit && is_blank(next, limit)) next++;
  if (next->start <= limit && next->section == target->section && next->name && is_static(next->symbol) &&
      !walks_through(from, all, target, address)) {
    mix_into(from, mix((uint64_t)next->name, in_padding ? (uint64_t)(next->start - address) : 0));
  }
}

/* The pieces that follow may be the rest of the same object. */
static int end_of_unnamed_data(const struct part *last) {
  while (last + 1 < root() && last[1].kind == KIND_UNSIZED && last[1].section == last->section && !layout_is_labelled(last + 1)) {
    last++;
  }
  return last->end;
}

/* Offsets lead below an object, as in table[i - 1], or just past its end. An entry that counts from itself means something
 * further on, by as much as its `offset` in its table. */
static void add_nearby(struct part *from, struct target reference, const struct part *target, int offset) {
  const struct section *section = &file.sections.each[target->section];
  int start = reference.address, end = start + NEAR;
  if (reference.use == USE_DIRECT) {
    if (target->kind == KIND_OBJECT) return;
  } else if (reference.use == USE_INDEXED) {
    if (!reference.exact) mix_followers(from, target, start);
    start = section->start;
    end = section->end;
  } else {
    if (!looks_right(target, start) && !reference.exact) end = start + FAR;
    if (target->kind == KIND_UNSIZED) end = MAX(end, end_of_unnamed_data(target));
    if (reference.use == USE_ENTRY) end += MIN(offset, section->end - end);
    if (!reference.exact) start -= (int)sizeof(uint64_t);
  }
  add_range(from, part_at(MAX(start, section->start)), part_at(MIN(end, section->end) - 1));
}

static struct part *link_address(struct part *from, int address) {
  struct part *target = part_at(address);
  mix_into(from, (uint64_t)(address - target->start));
  if (target == from) return target;
  mix_into(from, target->is_unique ? (uint64_t)target->name : 0);
  if (!target->is_unique) APPEND(embedded, (struct edge){index_of(from), index_of(target)});
  /* A jump into the middle of a function, such as its cold half, passes no breakpoint. */
  if (target->kind != KIND_FUNCTION || address != target->start) reach(from, target);
  if (target->kind == KIND_FUNCTION && target->is_unique) return target;
  if (target->user < 0 || from->name < parts.each[target->user].name) target->user = index_of(from);
  return target;
}

static void link_reference(struct part *from, struct target reference, int offset) {
  const struct part *owner = from->kind == KIND_TABLE && from->user >= 0 ? &parts.each[from->user] : NULL;
  /* A case that cannot happen may be given the end of its function, where another one starts. */
  if (owner && reference.address >= owner->start && reference.address <= owner->end) {
    mix_into(from, (uint64_t)(reference.address - owner->start));
    reach(from, owner);
    leads_to_user[index_of(from)] = true;
    return;
  }
  const struct part *target = link_address(from, reference.address);
  if (target->kind == KIND_UNSIZED && !has_pointers(target) && reference.use != USE_DIRECT) mix_tail(from, target);
  if (!is_code(target) && target->kind != KIND_TABLE && !(reference.exact && target->kind == KIND_OBJECT)) {
    add_nearby(from, reference, target, offset);
  }
}

static void link_if_in_part(struct part *from, int64_t address) {
  if (address >= 0 && address < file.end && section_holds(part_at((int)address)->section, address)) {
    link_address(from, (int)address);
  }
}

static void link_frame(const struct frame *frame) {
  struct part *function = part_at(frame->start);
  /* The rest are for the linker's stubs, and for functions that are empty or that it has dropped. */
  if (!is_code(function) || frame->size == 0 || frame->start < function->start || frame->start >= function->end) return;
  mix_into(function, mix(frame->hash, (uint64_t)(frame->start - function->start)));
  link_if_in_part(function, frame->handlers);
  link_if_in_part(function, frame->personality);
}

/* A stray pointer, such as array - 8, may divide a jump table. Its function still uses all of it. */
static void join_split_tables(void) {
  bool after_table = false;
  FOR_EACH(part, parts) {
    bool is_rest = after_table && has_pointers(part) && !leads_to_user[index_of(part)] &&
                   (part->kind == KIND_TABLE || part->kind == KIND_UNSIZED) && part[-1].section == part->section;
    if (is_rest) reach(part - 1, part);
    linkage.apart[index_of(part)] = is_rest;
    after_table = is_rest || leads_to_user[index_of(part)];
  }
}

static void link_entrance(int64_t address) { link_if_in_part(root(), address); }

static void link_root(void) {
  mix_into(root(), loader_hash());
  loader_for_each_entrance(link_entrance);
  FOR_EACH(part, parts) {
    if (part->kind == KIND_ROOT) {
      mix_into(root(), hash_text(file.sections.each[part->section].name));
      link_address(root(), part->start);
    } else if (part->kind == KIND_OTHER_CODE || (part->user < 0 && !is_code(part) && !is_padding(part))) {
      /* Whatever uses it does so in a way that cannot be seen. */
      add_range(root(), part, part);
    }
  }
}

/* Keeps the order of each part's edges. */
static struct lists by_part(edges all) {
  int *next = allocate(parts.count + 3, sizeof *next), *items = allocate(all.count, sizeof *items);
  FOR_EACH(edge, all) next[edge->from + 2]++;
  for (size_t i = 2; i < parts.count + 3; i++) next[i] += next[i - 1];
  FOR_EACH(edge, all) items[next[edge->from + 1]++] = edge->to;
  free(all.each);
  return (struct lists){next, items};
}

static void finish(int index) {
  if (progress[index] == ENTERED) linkage.apart[index] = true;
  if (progress[index] != UNSEEN) return;
  progress[index] = ENTERED;
  uint64_t hash = parts.each[index].hash;
  for (int i = linkage.embedded.first[index]; i < linkage.embedded.first[index + 1]; i++) {
    finish(linkage.embedded.items[i]);
    hash = mix(hash, parts.each[linkage.embedded.items[i]].hash);
  }
  parts.each[index].hash = hash;
  progress[index] = FINISHED;
}

void linkage_join(void) {
  APPEND(parts, (struct part){.symbol = -1, .user = -1, .kind = KIND_ROOT});
  parts.count--;
  linkage.apart = allocate(parts.count + 1, sizeof *linkage.apart);
  leads_to_user = allocate(parts.count + 1, sizeof *leads_to_user);
  progress = allocate(parts.count + 1, sizeof *progress);
  const struct target *next = found.in_code.each;
  FOR_EACH(part, parts) {
    mix_content(part);
    for (int i = 0; i < part->references; i++) {
      link_reference(part, next[i], 0);
      mix_next_object(part, next, next[i]);
    }
    next += part->references;
  }
  FOR_EACH(each, found.overshoots) add_nearby(part_at(each->function), each->target, part_at(each->target.address), 0);
  FOR_EACH(frame, frames) link_frame(frame);
  FOR_EACH(reference, found.in_data) {
    struct part *from = part_at(reference->place);
    mix_into(from, mix(reference->detail, (uint64_t)(reference->place - from->start)));
    if (reference->target.section != 0) link_reference(from, reference->target, reference->place - from->start);
  }
  join_split_tables();
  link_root();
  linkage.embedded = by_part(embedded);
  linkage.reached = by_part(reached);
  linkage.nearby = by_part(nearby);
  for (size_t index = 0; index <= parts.count; index++) finish((int)index);
}
