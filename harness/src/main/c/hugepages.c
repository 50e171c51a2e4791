#include "hugepages.h"

#include <link.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, MAX_BYTES = 512 << 20 };

static size_t huge_bytes(void) {
  FILE *totals = fopen("/proc/self/smaps_rollup", "re");
  if (!totals) return 0;
  size_t kilobytes = 0;
  for (char line[256]; fgets(line, sizeof line, totals) && sscanf(line, "AnonHugePages: %zu", &kilobytes) != 1;) continue;
  fclose(totals);
  return kilobytes << 10;
}

static uintptr_t round_up(uintptr_t address) { return (address + HUGE_PAGE - 1) & -(uintptr_t)HUGE_PAGE; }

/* Returns false if the kernel gave small pages, which would make every fork slower. */
static bool move(char *start, size_t size, int protection) {
  char *reserved = mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (reserved == MAP_FAILED) return false;
  char *copy = (char *)round_up((uintptr_t)reserved);
  size_t before = huge_bytes();
  bool moved = madvise(copy, size, MADV_HUGEPAGE) == 0 && memcpy(copy, start, HUGE_PAGE) && huge_bytes() > before &&
               memcpy(copy, start, size) && huge_bytes() - before >= size - size / 8 &&
               mprotect(copy, size, protection) == 0 &&
               mremap(copy, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, start) != MAP_FAILED;
  munmap(reserved, size + HUGE_PAGE);
  return moved;
}

struct job {
  bool code;
  size_t bytes;
};

static int move_segments(struct dl_phdr_info *file, size_t info_size, void *context) {
  (void)info_size;
  struct job *job = context;
  for (int i = 0; i < file->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &file->dlpi_phdr[i];
    uintptr_t start = round_up(file->dlpi_addr + segment->p_vaddr);
    uintptr_t end = (file->dlpi_addr + segment->p_vaddr + segment->p_filesz) & -(uintptr_t)HUGE_PAGE;
    if (segment->p_type != PT_LOAD || (segment->p_flags & (PF_R | PF_W)) != PF_R || end <= start) continue;
    if (((segment->p_flags & PF_X) != 0) != job->code) continue;
    job->bytes += end - start;
    if (job->bytes > MAX_BYTES || !move((char *)start, end - start, PROT_READ | (job->code ? PROT_EXEC : 0))) return 1;
  }
  return 0;
}

void move_to_huge_pages(bool code) { dl_iterate_phdr(move_segments, &(struct job){.code = code}); }
