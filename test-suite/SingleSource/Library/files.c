/* File I/O: counts the words on stdin into a binary file, then seeks about in that and rewrites it in place. */
#include <ctype.h>
#include <stdio.h>

typedef struct { int line, length; } Word;

int main(void) {
  FILE *file = fopen("words.bin", "w+b");
  if (!file)
    return 1;
  Word word = {1, 0};
  long count = 0;
  for (int c; (c = getchar()) != EOF; word.line += c == '\n') {
    if (isalpha(c)) {
      word.length++;
    } else if (word.length) {
      count += fwrite(&word, sizeof word, 1, file);
      word.length = 0;
    }
  }
  for (long i = 0; i < 5000 && count; i++) {
    fseek(file, i * 7 % count * sizeof word, SEEK_SET);
    if (fread(&word, sizeof word, 1, file) != 1)
      return 2;
    word.length += word.line;
    fseek(file, -(long)sizeof word, SEEK_CUR);
    fwrite(&word, sizeof word, 1, file);
  }
  rewind(file);
  long total = 0;
  while (fread(&word, sizeof word, 1, file) == 1)
    total += word.length;
  printf("%ld words, %ld bytes, total %ld\n", count, ftell(file), total);
  return fclose(file) || remove("words.bin");
}
