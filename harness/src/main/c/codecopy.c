#include "codecopy.h"

#include <elf.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 4096, HUGE_PAGE = 2 << 20, CALL = 0xE8, CALL_SIZE = 5, ADVISE_COLLAPSE = 25 };

/* Most hits are in the functions that nearly every test executes. One that this many tests in a row have executed is
 * left without its breakpoint for a quarter as many more, and is reported for them all the same. */
enum { LONG_STREAK = 8, REST_DIVISOR = 4 };

/* Follows the stub's instructions. All but the first are offsets in the copy. */
struct stub_data {
  uint64_t writable;
  uint32_t stub, functions, count;
} __attribute__((packed));

/* Finds the function that called it, marks and restores it, and starts it again. It traps where that cannot be done, as
 * in a process that has copied or written to its code. At a function's start the flags and the free stack are unused. */
extern const uint8_t stub_start[], stub_end[];
__asm__(
    ".pushsection .rodata\n"
    "stub_start:\n"
    "  push %rax; push %rcx; push %rdx; push %rsi\n"
    "  subq $5, 32(%rsp)\n"
    "  lea stub_start(%rip), %rcx; mov 32(%rsp), %eax; sub %ecx, %eax; add stub_end+8(%rip), %eax\n"
    "  mov stub_end+12(%rip), %esi; add stub_end(%rip), %rsi\n"
    "  mov stub_end+16(%rip), %ecx\n"
    "1:mov %ecx, %edx; shr %edx; jz 2f\n"
    "  sub %edx, %ecx; shl $4, %rdx; add %rsi, %rdx\n"
    "  cmp (%rdx), %eax; cmovae %rdx, %rsi; jmp 1b\n"
    "2:cmp (%rsi), %eax; jne 3f\n"
    "  movb $1, 4(%rsi)\n"
    "  add stub_end(%rip), %rax; mov 8(%rsi), %rdx\n"
    /* A read maps the neighbouring pages too, which a write would not. */
    "  mov (%rax), %rcx; mov %rdx, (%rax)\n"
    "  mov 32(%rsp), %rax; cmp (%rax), %rdx; jne 3f\n"
    "  pop %rsi; pop %rdx; pop %rcx; pop %rax; ret\n"
    "3:int3; ud2\n"
    "stub_end:\n"
    ".popsection\n");
_Static_assert(sizeof(struct function) == 16 && offsetof(struct function, executed) == 4, "as the stub has it");

struct symbols {
  Elf64_Sym *each;
  size_t count;
  char *names;
  size_t names_size;
};

/* With a NUL after it. */
static void *read_part(int fd, uint64_t offset, uint64_t size) {
  char *part = size < INT_MAX ? malloc(size + 1) : NULL;
  if (part && pread(fd, part, size, (off_t)offset) == (ssize_t)size) {
    part[size] = 0;
    return part;
  }
  free(part);
  return NULL;
}

static uint64_t round_up(uint64_t value, uint64_t unit) { return (value + unit - 1) / unit * unit; }

uint64_t copy_place(int number) { return 0x7B0000000000 + ((uint64_t)number << 30); }

static int by_offset(const void *left, const void *right) {
  uint32_t a = ((const struct function *)left)->offset, b = ((const struct function *)right)->offset;
  return (a > b) - (a < b);
}

static uint64_t stub_offset(const struct code_copy *copy) { return copy->pointer - (uint64_t)(stub_end - stub_start); }

static void plant(struct code_copy *copy, struct function *function) {
  uint8_t *code = copy->bytes + function->offset;
  /* One that starts with a trap of its own is reported for every test. */
  function->executed = function->original[0] == INT3;
  code[0] = function->calls_stub ? CALL : INT3;
  uint32_t distance = (uint32_t)(stub_offset(copy) - (function->offset + CALL_SIZE));
  if (function->calls_stub) memcpy(code + 1, &distance, sizeof distance);
}

static bool starts_with_frame(const uint8_t *code) {
  if (memcmp(code, "\xF3\x0F\x1E\xFA", 4) == 0) code += 4;
  bool pushes = code[0] == 0x53 || code[0] == 0x55 || (code[0] == 0x41 && code[1] >= 0x54 && code[1] <= 0x57);
  return pushes || (code[0] == 0x48 && (code[1] | 2) == 0x83 && code[2] == 0xEC);
}

/* Whether it is only ever entered by a call to its start. That is not so for assembly, or the cold half of a function. */
static bool is_compiled(const struct code_copy *copy, const Elf64_Sym *symbol, const char *name) {
  const uint8_t *code = copy->bytes + (symbol->st_value - copy->shift);
  for (uint64_t at = symbol->st_size; at < CALL_SIZE; at++) {
    if (code[at] != INT3) return false;
  }
  for (const char *dot = strchr(name, '.'); dot; dot = strchr(dot + 1, '.')) {
    if (strncmp(dot, ".cold", 5) == 0 || strncmp(dot, ".__part", 7) == 0 || strcmp(dot, ".eh") == 0) return false;
  }
  return strncmp(name, "_Z", 2) == 0 || strncmp(name, "_R", 2) == 0 || starts_with_frame(code);
}

/* The stub restores eight bytes at once, which other threads must fetch at once too. Its own page is not shared. */
static bool has_room(const struct code_copy *copy, const struct function *function, uint32_t next) {
  return copy->pointer && function->offset % 16 <= 8 && function->offset + 8 <= next &&
         function->offset + 8 <= copy->end - PAGE;
}

static void plant_all(struct code_copy *copy, const Elf64_Phdr *segment, const struct symbols *symbols) {
  struct function *functions = copy->functions;
  size_t found = 0;
  for (const Elf64_Sym *symbol = symbols->each; symbol < symbols->each + symbols->count; symbol++) {
    int type = ELF64_ST_TYPE(symbol->st_info);
    if ((type == STT_FUNC || type == STT_GNU_IFUNC) && symbol->st_shndx != SHN_UNDEF &&
        symbol->st_value - segment->p_vaddr < segment->p_filesz) {
      const char *name = symbol->st_name < symbols->names_size ? symbols->names + symbol->st_name : "";
      functions[found++] = (struct function){.offset = (uint32_t)(symbol->st_value - copy->shift),
                                             .calls_stub = is_compiled(copy, symbol, name)};
    }
  }
  qsort(functions, found, sizeof *functions, by_offset);
  for (size_t i = 0; i < found; i++) {
    if (copy->count > 0 && functions[i].offset == functions[copy->count - 1].offset) {
      functions[copy->count - 1].calls_stub &= functions[i].calls_stub;
    } else {
      functions[copy->count++] = functions[i];
    }
  }
  for (size_t i = 0; i < copy->count; i++) {
    functions[i].calls_stub &= has_room(copy, &functions[i], i + 1 < copy->count ? functions[i + 1].offset : UINT32_MAX);
    memcpy(functions[i].original, copy->bytes + functions[i].offset, sizeof functions[i].original);
    plant(copy, &functions[i]);
  }
}

/* Where the kernel allows, since each fork of a large tool copies and drops its table of pages. */
static void use_huge_pages(const struct code_copy *copy) {
  if (copy->end - copy->start < HUGE_PAGE) return;
  for (uint64_t at = copy->start / HUGE_PAGE * HUGE_PAGE; at < copy->size; at += HUGE_PAGE) {
    copy->bytes[at] = 0;
    if (madvise(copy->bytes + at, HUGE_PAGE, ADVISE_COLLAPSE) != 0) return;
  }
}

static bool copy_code(struct code_copy *copy, int file, const Elf64_Phdr *segment, size_t symbols, int number) {
  char name[64];
  snprintf(name, sizeof name, "%s%d", strchr(COPY_NAME, ':') + 1, number);
  copy->start = segment->p_offset / PAGE * PAGE;
  copy->end = round_up(segment->p_offset + segment->p_filesz, PAGE);
  copy->size = round_up(copy->end + symbols * sizeof(struct function), HUGE_PAGE);
  copy->shift = segment->p_vaddr - segment->p_offset;
  copy->fd = memfd_create(name, MFD_CLOEXEC);
  if (copy->fd < 0) return false;
  copy->bytes = ftruncate(copy->fd, (off_t)copy->size) != 0
                    ? MAP_FAILED
                    : mmap((void *)copy_place(number), copy->size, PROT_READ | PROT_WRITE, MAP_SHARED, copy->fd, 0);
  if (copy->bytes != MAP_FAILED) {
    copy->functions = (struct function *)(copy->bytes + copy->end);
    use_huge_pages(copy);
    ssize_t needed = (ssize_t)(segment->p_offset + segment->p_filesz - copy->start);
    if (pread(file, copy->bytes + copy->start, copy->end - copy->start, (off_t)copy->start) >= needed) return true;
    munmap(copy->bytes, copy->size);
  }
  copy->bytes = NULL;
  close(copy->fd);
  return false;
}

static void fill(struct code_copy *copy, const Elf64_Phdr *segment, const struct symbols *symbols) {
  /* The stub goes at the end of the last page, if the segment leaves room there. */
  size_t length = (size_t)(stub_end - stub_start);
  uint64_t pointer = copy->end - sizeof(struct stub_data);
  copy->pointer = pointer - length >= segment->p_offset + segment->p_filesz ? pointer : 0;
  plant_all(copy, segment, symbols);
  if (!copy->pointer) return;
  struct stub_data data = {0, (uint32_t)stub_offset(copy), (uint32_t)copy->end, (uint32_t)copy->count};
  memcpy(copy->bytes + stub_offset(copy), stub_start, length);
  memcpy(copy->bytes + pointer, &data, sizeof data);
}

/* The runner's own reading of the file decides whether its functions can be compared. This only saves vain work. */
bool copy_make(struct code_copy *copy, int file, int number) {
  Elf64_Ehdr header;
  if (pread(file, &header, sizeof header, 0) != sizeof header || memcmp(header.e_ident, ELFMAG "\2", 5) != 0 ||
      header.e_machine != EM_X86_64) {
    return false;
  }
  Elf64_Phdr *segments = read_part(file, header.e_phoff, header.e_phnum * sizeof *segments), *code = NULL;
  Elf64_Shdr *sections = read_part(file, header.e_shoff, header.e_shnum * sizeof *sections), *table = NULL;
  int code_segments = 0;
  bool relocations = false;
  for (int i = 0; segments && i < header.e_phnum; i++) {
    if (segments[i].p_type != PT_LOAD || !(segments[i].p_flags & PF_X)) continue;
    code = &segments[i];
    code_segments++;
  }
  for (int i = 0; sections && i < header.e_shnum; i++) {
    if (sections[i].sh_type == SHT_SYMTAB && sections[i].sh_link < header.e_shnum) table = &sections[i];
    relocations |= sections[i].sh_type == SHT_RELA && !(sections[i].sh_flags & SHF_ALLOC);
  }
  if (relocations && table && code_segments == 1 && code->p_flags == (PF_R | PF_X) && code->p_filesz < INT_MAX &&
      code->p_vaddr < INT_MAX - code->p_filesz && code->p_offset < INT_MAX - code->p_filesz) {
    const Elf64_Shdr *names = &sections[table->sh_link];
    struct symbols symbols = {read_part(file, table->sh_offset, table->sh_size), table->sh_size / sizeof(Elf64_Sym),
                              read_part(file, names->sh_offset, names->sh_size), names->sh_size};
    if (symbols.each && symbols.names && copy_code(copy, file, code, symbols.count, number)) fill(copy, code, &symbols);
    free(symbols.each);
    free(symbols.names);
  }
  free(segments);
  free(sections);
  return copy->bytes;
}

void copy_discard(struct code_copy *copy) {
  if (!copy->bytes) return;
  munmap(copy->bytes, copy->size);
  close(copy->fd);
}

struct function *copy_trap_at(const struct code_copy *copy, uint64_t offset) {
  struct function key = {.offset = (uint32_t)offset};
  struct function *function = bsearch(&key, copy->functions, copy->count, sizeof key, by_offset);
  return function && !function->calls_stub && function->original[0] != INT3 ? function : NULL;
}

void copy_take_trap(struct code_copy *copy, struct function *function) {
  function->executed = true;
  copy->bytes[function->offset] = function->original[0];
}

size_t copy_collect(struct code_copy *copy, uint32_t *addresses) {
  size_t count = 0;
  for (struct function *function = copy->functions; function < copy->functions + copy->count; function++) {
    if (!function->executed) {
      if (function->streak > 0) function->streak = 0;
      continue;
    }
    addresses[count++] = (uint32_t)(function->offset + copy->shift);
    function->streak += function->streak < UINT8_MAX;
    if (function->rest > 0) {
      function->rest--;
    } else if (function->streak >= LONG_STREAK) {
      function->rest = function->streak / REST_DIVISOR;
    }
    if (function->rest == 0) plant(copy, function);
  }
  return count;
}
