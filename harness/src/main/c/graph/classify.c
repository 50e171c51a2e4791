#include "classify.h"

#include "scan.h"
#include "unwind.h"

/* Shorter text could as well be the first number of a table. */
enum { SHORTEST_STRING = 3 };

/* For each part, what its pointers lead to. */
static struct pointers {
  bool any : 1, to_code : 1, into_function : 1, to_other_than_code : 1, to_other_than_ends : 1;
} *pointers;

bool has_pointers(const struct part *part) { return pointers[index_of(part)].any; }

bool is_virtual_table(const struct part *part) { return part->name && starts_with(symbol_name(part->symbol), "_ZTV"); }

static bool is_text(uint8_t character) {
  return (character >= ' ' && character < 0x80) || character == '\n' || character == '\t' || character == '\r' ||
         character == 0x1B;
}

/* A wide one must be ASCII, or most tables of numbers would pass for strings. */
static bool is_character(int at, int width) {
  return width == 1 ? file.memory[at] != 0 : is_text(file.memory[at]) && is_zero(at + 1, at + width);
}

int end_as_string(const struct part *part, int width) {
  int limit = MIN(file.sections.each[part->section].end, file.filled), end = part->start;
  while (end + width <= limit && is_character(end, width)) end += width;
  return is_zero(end, MIN(end + width, limit)) ? end : part->start;
}

/* A linker lets a string be the tail of another, so one goes on to its NUL whatever starts before that. */
static void take_as_string(struct part *part) {
  int end = part->start;
  while (is_text(file.memory[end])) end++;
  if (file.memory[end] == 0 && end - part->start >= SHORTEST_STRING && is_zero(end, part->end)) {
    part->kind = KIND_STRING;
    part->end = MAX(part->end, end);
  }
}

static bool is_end_of_array(struct target target) {
  const struct part *before = target.exact ? NULL : part_at(target.address - 1);
  return before && before->kind == KIND_OBJECT && before->end == target.address && is_static(before->symbol);
}

void classify_parts(void) {
  pointers = allocate(parts.count, sizeof *pointers);
  FOR_EACH(reference, found.in_data) {
    const struct part *part = part_at(reference->place);
    struct pointers *own = &pointers[index_of(part)];
    bool to_code = role_of(reference->target.section) == ROLE_CODE;
    own->any = true;
    own->to_code |= to_code;
    own->to_other_than_code |= !to_code;
    if (part->kind != KIND_UNSIZED) continue;
    own->to_other_than_ends = own->to_other_than_ends || !is_end_of_array(reference->target);
    own->into_function = own->into_function || (to_code && part_at(reference->target.address)->start != reference->target.address);
  }
  FOR_EACH(frame, frames) {
    struct part *handlers = part_at(frame->handlers);
    if (frame->handlers == handlers->start && handlers->kind == KIND_UNSIZED) handlers->kind = KIND_TABLE;
  }
  FOR_EACH(part, parts) {
    struct pointers own = pointers[index_of(part)];
    if (own.into_function && !own.to_other_than_code) part->kind = KIND_TABLE;
    if (part->kind == KIND_UNSIZED && !own.any) take_as_string(part);
  }
}

bool is_padding(const struct part *part) {
  return part->kind == KIND_UNSIZED && part->user < 0 && !has_pointers(part) && is_zero(part->start, part->end);
}

/* A compiler makes one for a switch that chooses among arrays. */
static bool is_table_of_ends(const struct part *part) {
  return part->kind == KIND_UNSIZED && part->end - part->start >= 16 && has_pointers(part) &&
         !pointers[index_of(part)].to_other_than_ends;
}

bool is_never_meant_by_another(const struct part *part) {
  if (part->user < 0) return is_padding(part);
  return part->kind == KIND_TABLE || (pointers[index_of(part)].to_code && is_virtual_table(part)) || is_table_of_ends(part);
}
