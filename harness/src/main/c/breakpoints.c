#include "breakpoints.h"

#include <elf.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/user.h>
#include <unistd.h>

#include "tracee.h"

enum { INT3 = 0xCC, PAGE = 4096, MAX_IMAGES = 2048 };

/* Most hits are in the functions that nearly every test executes. One that this many tests in a row have executed is
 * left without its breakpoint for a quarter as many more, and is reported for them all the same. */
enum { LONG_STREAK = 8, REST_DIVISOR = 4 };

static const char COPY_NAME[] = "/memfd:runline-code-";

struct function {
  uint32_t address, streak, rest;
  uint8_t first_byte;
  bool planted;
};

/* A file of code. Without `code` it is one that is followed as a whole. */
static struct image {
  char *path;
  struct file_status status;
  int fd;
  /* The copy has the file's offsets, and holds the pages from `start` to `end`. Adding `shift` gives an address. */
  uint8_t *code;
  uint64_t start, end, shift;
  struct function *functions;
  size_t count;
  bool used;
} images[MAX_IMAGES];
static int image_count;
static bool has_new_images, turned_off;

void breakpoints_turn_off(void) { turned_off = true; }

static void *read_part(int fd, uint64_t offset, uint64_t size) {
  void *part = size < INT_MAX ? malloc(size + 1) : NULL;
  if (part && pread(fd, part, size, (off_t)offset) == (ssize_t)size) return part;
  free(part);
  return NULL;
}

static int by_address(const void *left, const void *right) {
  uint32_t a = ((const struct function *)left)->address, b = ((const struct function *)right)->address;
  return (a > b) - (a < b);
}

static uint8_t *first_byte(const struct image *image, const struct function *function) {
  return image->code + (function->address - image->shift);
}

static void plant(struct image *image, struct function *function) {
  /* One that starts with a breakpoint of its own is reported for every test. */
  function->planted = function->first_byte != INT3;
  *first_byte(image, function) = INT3;
}

static bool copy_code(struct image *image, int file, const Elf64_Phdr *segment) {
  char name[64];
  snprintf(name, sizeof name, "%s%d", strchr(COPY_NAME, ':') + 1, (int)(image - images));
  image->start = segment->p_offset / PAGE * PAGE;
  image->end = (segment->p_offset + segment->p_filesz + PAGE - 1) / PAGE * PAGE;
  image->shift = segment->p_vaddr - segment->p_offset;
  image->fd = memfd_create(name, MFD_CLOEXEC);
  if (image->fd < 0) return false;
  uint8_t *code = ftruncate(image->fd, (off_t)image->end) != 0
                      ? MAP_FAILED
                      : mmap(NULL, image->end, PROT_READ | PROT_WRITE, MAP_SHARED, image->fd, 0);
  ssize_t needed = (ssize_t)(segment->p_offset + segment->p_filesz - image->start);
  if (code != MAP_FAILED && pread(file, code + image->start, image->end - image->start, (off_t)image->start) >= needed) {
    image->code = code;
    return true;
  }
  if (code != MAP_FAILED) munmap(code, image->end);
  close(image->fd);
  return false;
}

static void plant_all(struct image *image, int file, const Elf64_Phdr *segment, const Elf64_Shdr *table) {
  Elf64_Sym *symbols = read_part(file, table->sh_offset, table->sh_size);
  size_t total = table->sh_size / sizeof *symbols, found = 0;
  image->functions = symbols ? calloc(total + 1, sizeof *image->functions) : NULL;
  if (image->functions && copy_code(image, file, segment)) {
    for (const Elf64_Sym *symbol = symbols; symbol < symbols + total; symbol++) {
      int type = ELF64_ST_TYPE(symbol->st_info);
      if ((type == STT_FUNC || type == STT_GNU_IFUNC) && symbol->st_shndx != SHN_UNDEF &&
          symbol->st_value - segment->p_vaddr < segment->p_filesz) {
        image->functions[found++].address = (uint32_t)symbol->st_value;
      }
    }
    qsort(image->functions, found, sizeof *image->functions, by_address);
    for (size_t i = 0; i < found; i++) {
      if (image->count > 0 && image->functions[i].address == image->functions[image->count - 1].address) continue;
      struct function *function = &image->functions[image->count++];
      function->address = image->functions[i].address;
      function->first_byte = *first_byte(image, function);
      plant(image, function);
    }
  }
  free(symbols);
}

/* The runner's own reading of the file decides whether its functions can be compared. This only saves vain work. */
static void prepare(struct image *image, int file) {
  Elf64_Ehdr header;
  if (pread(file, &header, sizeof header, 0) != sizeof header || memcmp(header.e_ident, ELFMAG "\2", 5) != 0 ||
      header.e_machine != EM_X86_64) {
    return;
  }
  Elf64_Phdr *segments = read_part(file, header.e_phoff, header.e_phnum * sizeof *segments), *code = NULL;
  Elf64_Shdr *sections = read_part(file, header.e_shoff, header.e_shnum * sizeof *sections), *symbols = NULL;
  int code_segments = 0;
  bool relocations = false;
  for (int i = 0; segments && i < header.e_phnum; i++) {
    if (segments[i].p_type != PT_LOAD || !(segments[i].p_flags & PF_X)) continue;
    code = &segments[i];
    code_segments++;
  }
  for (int i = 0; sections && i < header.e_shnum; i++) {
    if (sections[i].sh_type == SHT_SYMTAB) symbols = &sections[i];
    relocations |= sections[i].sh_type == SHT_RELA && !(sections[i].sh_flags & SHF_ALLOC);
  }
  if (relocations && symbols && code_segments == 1 && code->p_flags == (PF_R | PF_X) && code->p_filesz < INT_MAX &&
      code->p_vaddr < INT_MAX - code->p_filesz && code->p_offset < INT_MAX) {
    plant_all(image, file, code, symbols);
  }
  free(segments);
  free(sections);
}

static bool is_current(const struct image *image, struct file_status status) {
  return memcmp(&image->status, &status, sizeof status) == 0;
}

/* Null if the file is to be followed as a whole. */
static struct image *image_of(const char *path) {
  if (turned_off) return NULL;
  struct file_status status = file_status(path);
  struct image *vacant = image_count < MAX_IMAGES ? &images[image_count] : NULL;
  for (struct image *image = images; image < images + image_count; image++) {
    if (!image->path) {
      vacant = image;
    } else if (is_current(image, status) && strcmp(image->path, path) == 0) {
      return image->code ? image : NULL;
    }
  }
  int file = vacant ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
  if (file < 0) return NULL;
  image_count += vacant == &images[image_count];
  has_new_images = true;
  *vacant = (struct image){.path = strdup(path), .status = status};
  if (!vacant->path) abort();
  prepare(vacant, file);
  close(file);
  return vacant->code ? vacant : NULL;
}

static struct image *copy_in(const struct mapping *mapping) {
  if (!mapping || strncmp(mapping->name, COPY_NAME, strlen(COPY_NAME)) != 0) return NULL;
  unsigned index = (unsigned)atoi(mapping->name + strlen(COPY_NAME));
  return index < MAX_IMAGES && images[index].code ? &images[index] : NULL;
}

bool breakpoints_wanted(pid_t tid, int fd) {
  char link[64], path[PATH_MAX] = "";
  snprintf(link, sizeof link, "/proc/%d/fd/%d", tid, fd);
  return readlink(link, path, sizeof path - 1) > 0 && image_of(path);
}

void breakpoints_install(struct access_log *log, pid_t tid) {
  tracee_forget_mappings();
  const struct mappings *all = tracee_mappings(tid);
  if (!all) log_reason(log, ACCESS_OUTSIDE, "the memory of one of its processes cannot be read");
  for (size_t i = 0; all && i < all->count; i++) {
    const struct mapping *mapping = &all->each[i];
    if (mapping->name[0] != '/' || copy_in(mapping)) continue;
    log_path(log, ACCESS_LOAD, mapping->name, true, tid);
    struct image *image = image_of(mapping->name);
    if (!image) continue;
    /* The loader may first map the whole file as code. */
    uint64_t start = mapping->offset > image->start ? mapping->offset : image->start;
    uint64_t end = mapping->offset + (mapping->end - mapping->start);
    if (end > image->end) end = image->end;
    if (start >= end) continue;
    image->used = true;
    if (!tracee_map_code(tid, image->fd, mapping->start + (start - mapping->offset), end - start, start)) {
      log_path(log, ACCESS_READ, mapping->name, true, tid);
    }
  }
  tracee_forget_mappings();
}

bool breakpoints_take(pid_t tid) {
  siginfo_t cause;
  if (ptrace(PTRACE_GETSIGINFO, tid, 0, &cause) != 0 || cause.si_code != SI_KERNEL) return false;
  uint64_t place = (uint64_t)ptrace(PTRACE_PEEKUSER, tid, offsetof(struct user_regs_struct, rip), 0) - 1;
  const struct mapping *mapping = tracee_mapping_at(tid, place);
  struct image *image = copy_in(mapping);
  if (!image) return false;
  struct function key = {.address = (uint32_t)(place - mapping->start + mapping->offset + image->shift)};
  struct function *function = bsearch(&key, image->functions, image->count, sizeof key, by_address);
  if (!function || function->first_byte == INT3) return false;
  if (function->planted) {
    function->planted = false;
    *first_byte(image, function) = function->first_byte;
  } else {
    /* Either another thread came first, or the process has written to the page and so has one of its own. */
    long word = ptrace(PTRACE_PEEKTEXT, tid, place, 0);
    if ((word & 0xFF) == INT3) ptrace(PTRACE_POKETEXT, tid, place, (word & ~0xFFL) | function->first_byte);
  }
  ptrace(PTRACE_POKEUSER, tid, offsetof(struct user_regs_struct, rip), place);
  return true;
}

static void report(struct access_log *log, struct image *image) {
  uint32_t *executed = malloc((image->count + 1) * sizeof *executed);
  if (!executed) abort();
  size_t count = 0;
  for (struct function *function = image->functions; function < image->functions + image->count; function++) {
    if (function->planted) {
      function->streak = 0;
      continue;
    }
    executed[count++] = function->address;
    function->streak++;
    if (function->rest > 0) {
      function->rest--;
    } else if (function->streak >= LONG_STREAK) {
      function->rest = function->streak / REST_DIVISOR;
    }
    if (function->rest == 0) plant(image, function);
  }
  log_entry(log, ACCESS_FUNCTIONS, image->path, image->status, executed, count);
  free(executed);
}

static void discard(struct image *image) {
  if (image->code) {
    munmap(image->code, image->end);
    close(image->fd);
  }
  free(image->functions);
  free(image->path);
  *image = (struct image){0};
}

void breakpoints_report(struct access_log *log) {
  for (struct image *image = images; image < images + image_count; image++) {
    if (image->used) report(log, image);
    image->used = false;
    if (has_new_images && image->path && !is_current(image, file_status(image->path))) discard(image);
  }
  has_new_images = false;
}
