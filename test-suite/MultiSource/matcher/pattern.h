#ifndef PATTERN_H
#define PATTERN_H

#ifdef __cplusplus
extern "C" {
#endif

/* Patterns have letters, '.', and '*', '+' or '?' after either. */
typedef struct {
  unsigned long accepts[256], repeats, optional, last;
} Pattern;

int compile(Pattern *pattern, const char *source);

/* Calls back with the end of each match. */
void scan(const Pattern *pattern, const char *text, void (*found)(void *context, long end), void *context);

#ifdef __cplusplus
}
#endif

#endif
