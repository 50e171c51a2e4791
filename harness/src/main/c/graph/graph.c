/* graph FILE SALT
 *
 * Prints the functions and data of a linked file, each with a hash that is the same in any layout, and what each leads to.
 * dev.runline.harness.run.affected.CodeGraph reads it, and describes the arrays. SALT is a number that differs for each
 * version of the file.
 *
 * A rebuilt compiler is read before any test can be left out. As a program of its own this maps the file, takes a fifth
 * of the time that a JVM needs, and may simply end where the file is malformed.
 */
#include <stdio.h>
#include <stdlib.h>

#include "classify.h"
#include "linkage.h"
#include "scan.h"
#include "unwind.h"

enum { FLAG_UNREACHABLE = 1, FLAG_EMBEDDED = 2, FORM_SHIFT = 2 };

/* What a part is called by. */
enum form { FORM_FUNCTION, FORM_DATA, FORM_CODE_OF_USER, FORM_DATA_OF_USER, FORM_SECTION, FORM_ROOT };

static void print_array(const void *items, size_t count, size_t size) {
  uint64_t bytes = count * size;
  if (fwrite(&bytes, sizeof bytes, 1, stdout) != 1 || fwrite(items, size, count, stdout) != count) exit(1);
}

static void print_lists(struct lists lists, size_t count) {
  print_array(lists.first, count + 1, sizeof *lists.first);
  print_array(lists.items, (size_t)lists.first[count], sizeof *lists.items);
}

static bool is_known_by_content(const struct part *part) { return !part->is_unique && !is_code(part); }

static uint64_t with_user(const struct part *part, const struct part *user) { return mix(part->hash, (uint64_t)user->name); }

static void print_hashes(size_t count) {
  size_t known = 0;
  uint64_t *own = allocate(count, sizeof *own), *all = allocate(count + (size_t)linkage.embedded.first[count], sizeof *all);
  for (size_t index = 0; index < count; index++) {
    const struct part *part = &parts.each[index];
    all[known++] = own[index] = is_known_by_content(part) && part->user >= 0 ? with_user(part, &parts.each[part->user]) : part->hash;
    /* Unnamed data is still there if it still has the user that it had, whoever else uses it now. */
    for (int i = linkage.embedded.first[index]; i < linkage.embedded.first[index + 1]; i++) {
      all[known++] = with_user(&parts.each[linkage.embedded.items[i]], part);
    }
  }
  print_array(own, count, sizeof *own);
  /* In the order of signed numbers. */
  for (size_t i = 0; i < known; i++) all[i] ^= (uint64_t)1 << 63;
  sort_keys(all, known);
  for (size_t i = 0; i < known; i++) all[i] ^= (uint64_t)1 << 63;
  print_array(all, known, sizeof *all);
}

/* The names of the sections follow those of the symbols. */
static void print_descriptions(size_t count) {
  int *names = allocate(count, sizeof *names), *sections = allocate(file.sections.count, sizeof *sections);
  uint8_t *flags = allocate(count, sizeof *flags);
  uint64_t size = file.symbols.names_size;
  FOR_EACH(section, file.sections) {
    sections[section - file.sections.each] = (int)size;
    size += strlen(section->name) + 1;
  }
  FOR_EACH(part, parts) {
    const struct part *named = part->name || part->user < 0 ? part : &parts.each[part->user];
    enum form form = !named->name ? FORM_SECTION : (named == part ? FORM_FUNCTION : FORM_CODE_OF_USER) + !is_code(part);
    names[index_of(part)] = named->name ? (int)symbol_at(named->symbol)->st_name : sections[part->section];
    flags[index_of(part)] = form << FORM_SHIFT | (is_never_meant_by_another(part) ? FLAG_UNREACHABLE : 0) |
                            (is_known_by_content(part) && !linkage.apart[index_of(part)] ? FLAG_EMBEDDED : 0);
  }
  flags[parts.count] = FORM_ROOT << FORM_SHIFT;
  print_array(flags, count, sizeof *flags);
  print_array(names, count, sizeof *names);
  fwrite(&size, sizeof size, 1, stdout);
  fwrite(file.symbols.names, 1, file.symbols.names_size, stdout);
  FOR_EACH(section, file.sections) fwrite(section->name, 1, strlen(section->name) + 1, stdout);
}

int main(int argc, char **argv) {
  if (argc != 3) return 1;
  linked_open(argv[1]);
  layout_divide_by_symbols();
  unwind_read();
  reference_prepare();
  scan_code((uint64_t)strtoll(argv[2], NULL, 10));
  scan_data();
  FOR_EACH(frame, frames) layout_mark(frame->handlers);
  layout_divide_unnamed_data();
  classify_parts();
  linkage_join();

  int *starts = allocate(parts.count, sizeof *starts);
  FOR_EACH(part, parts) starts[index_of(part)] = part->start;
  print_array(starts, parts.count, sizeof *starts);
  print_hashes(parts.count + 1);
  print_lists(linkage.reached, parts.count + 1);
  print_lists(linkage.nearby, parts.count + 1);
  print_descriptions(parts.count + 1);
  return fflush(stdout) != 0 || ferror(stdout);
}
