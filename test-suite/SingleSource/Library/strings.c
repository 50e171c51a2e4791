/* Calls that the optimizer knows and rewrites, on constants and on text that it cannot see. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int by_text(const void *a, const void *b) { return strcmp(a, b); }

int main(int argc, char **argv) {
  static char words[20000][24];
  const char *prefix = "w";
  for (int i = 0; i < 20000; i++) {
    strcpy(words[i], prefix);
    sprintf(words[i] + strlen(prefix), "%x", i * 40503u % 65521);
    strcat(words[i], i % 3 ? ".c" : ".cpp");
  }
  qsort(words, 20000, sizeof *words, by_text);
  size_t letters = 0, digits = 0, sources = 0;
  for (int i = 0; i < 20000; i++) {
    letters += strchr(words[i], '\0') - words[i];
    digits += isdigit((unsigned char)words[i][1]) != 0;
    sources += memcmp(strrchr(words[i], '.'), ".c", 3) == 0;
  }
  printf("sorted\n");
  printf("%s\n", words[12345]);
  printf("%c", '>');
  fprintf(stdout, " %zu %zu %zu\n", letters, digits, sources);
  printf("%zu %d %d\n", strspn("aabc", "ab"), strcmp("left", "right") < 0, strncmp(words[0], "x", 0));
  printf("%g %g %d\n", pow(argc + 2, 2), pow(2, argc + 9), abs(argc - 8));
  return 0;
}
