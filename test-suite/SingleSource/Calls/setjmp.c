/* Non-local jumps: a parser that gives up from deep inside, under nested handlers. */
#include <setjmp.h>
#include <stdio.h>

enum { UNEXPECTED = 1, DIVISION_BY_ZERO };

static jmp_buf *handler;
static const char *at;

static long sum(void);

static long factor(void) {
  char c = *at++;
  if (c >= '0' && c <= '9')
    return c - '0';
  if (c != '(')
    longjmp(*handler, UNEXPECTED);
  long value = sum();
  if (*at++ != ')')
    longjmp(*handler, UNEXPECTED);
  return value;
}

static long sum(void) {
  long value = factor();
  while (*at == '+' || *at == '/') {
    char operator = *at++;
    long right = factor();
    if (operator == '/' && right == 0)
      longjmp(*handler, DIVISION_BY_ZERO);
    value = operator == '+' ? value + right : value / right;
  }
  return value;
}

/* Takes a division by zero as 100, and hands other errors on. */
static long lenient(const char *text) {
  jmp_buf here, *outer = handler;
  handler = &here;
  at = text;
  volatile long value = 100;
  switch (setjmp(here)) {
  case 0:
    value = sum();
    break;
  case UNEXPECTED:
    handler = outer;
    longjmp(*outer, UNEXPECTED);
  }
  handler = outer;
  return value;
}

int main(void) {
  static const char *const texts[] = {"1+(2+(3+4))/2", "((((9/(1/2)))))", "(((1+(2+x))))", "(8", "9+9/3"};
  volatile long total = 0, errors = 0;
  jmp_buf top;
  handler = &top;
  for (volatile int i = 0; i < 500000; i++) {
    if (setjmp(top) == 0)
      total += lenient(texts[i % 5]);
    else
      errors++;
  }
  printf("total %ld, %ld errors\n", total, errors);
  return 0;
}
