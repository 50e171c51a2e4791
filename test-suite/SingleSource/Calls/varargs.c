/* Variable arguments of mixed types, more of them than there are registers, and a list that is copied. */
#include <stdarg.h>
#include <stdio.h>

typedef struct { int whole; double part; } Pair;
typedef struct { long items[5]; } Block;

static double sum_list(const char *kinds, va_list list) {
  double sum = 0;
  for (; *kinds; kinds++)
    switch (*kinds) {
    case 'i': sum += va_arg(list, int); break;
    case 'l': sum += va_arg(list, long long); break;
    case 'd': sum += va_arg(list, double); break;
    case 'D': sum += va_arg(list, long double); break;
    case 'b': sum += va_arg(list, Block).items[4]; break;
    default: {
      Pair pair = va_arg(list, Pair);
      sum += pair.whole + pair.part;
    }
    }
  return sum;
}

static double sum_twice(const char *kinds, ...) {
  va_list list, copy;
  va_start(list, kinds);
  va_copy(copy, list);
  double sum = sum_list(kinds, list) + sum_list(kinds, copy);
  va_end(copy);
  va_end(list);
  return sum;
}

static void say(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  va_end(list);
}

int main(void) {
  double total = 0;
  for (int i = 0; i < 300000; i++) {
    total += sum_twice("iiiiiiiil", 1, 2, (char)3, (short)4, 5, 6, 7, i, 1LL << 20);
    total += sum_twice("dddddddddd", .5f, 1., 2., 3., 4., 5., 6., 7., 8., (double)i);
    total += sum_twice("pDbip", (Pair){i, .25}, 1.5L, (Block){{0, 0, 0, 0, i}}, -1, (Pair){2, .75});
  }
  say("%s %.2f %c %lld\n", "total", total, '!', -(1LL << 40));
  return 0;
}
