#include "calc.h"

namespace {
struct Square : Shape {
  int area(int side) const override { return side * EITHER(side, 4); }
};

struct Refusal {
  int code;
};
struct Complaint {
  int code;
};
}  // namespace

APART static const Shape *square() { return new Square; }
APART static int twice(int n) { return 2 * n; }
APART static int negated(int n) { return -n; }
APART static int callback(int n) { return n + EITHER(10, 20); }
APART static int first(int n) { return n + 111; }
APART static int second(int n) { return n + 222; }

int (*operations[])(int) = {twice, negated, first, EITHER(twice, second)};
static const int powers[] = {1, 10, 100, EITHER(1000, 1001), 10000};
static const int years[] = {365, 365, 365, EITHER(366, 364), 365};
int counter = EITHER(40, 41);
thread_local int per_thread = EITHER(7, 8);
int started;

__attribute__((constructor)) static void start() { started = atoi(EITHER("5", "6")); }

__attribute__((cold)) APART static void complain() { printf("rare "); }
APART static void refuse(int n) {
  if (n > 0) throw Refusal{n + EITHER(1, 2)};
}

APART static int catches(int n) {
  try {
    refuse(n);
  } catch (EITHER(Refusal, Complaint) &caught) {
    return caught.code;
  }
  return 0;
}

static void *in_thread(void *n) { return (char *)n + EITHER(30, 31); }
APART static int in_child(int n) { return n + EITHER(50, 51); }

static int from_plugin(const char *name, int n) { return ((int (*)(int))dlsym(dlopen("plugin.so", 2), name))(n); }

int run_square(int n) { return square()->area(n); }
int run_triangle(int n) { return triangle()->area(n); }
int run_corners(int) { return triangle()->corners(); }
int run_operation(int n) { return operations[n](n); }
int run_power(int n) { return powers[n]; }
int run_year(int n) { return years[atoi("2000") - 2000L + n]; }
int run_counter(int n) { return counter += n; }
int run_local(int n) { return per_thread += n; }
int run_started(int n) { return started + n; }
int run_inlined(int n) { return inlined(n); }
int run_callee(int n) { return EITHER(first, second)(n) + 1; }
int run_text(int) { return printf(EITHER("a word ", "a ward ")); }
int run_real(int n) { return (int)(n * EITHER(1000.125, 1001.125)); }
int run_sum(int n) { return library_sum(n); }
int run_linked(int n) { return library_inlined(n); }
int run_prime(int n) { return library_prime(n); }
int run_limit(int n) { return library_limit + n; }
int run_callback(int n) { return library_calls_back(callback, n); }
int run_cube(int n) { return from_plugin("plugin_cube", n); }
int run_name(int n) { return from_plugin("plugin_name", n); }
int run_exception(int n) { return catches(n); }

int run_cold(int n) {
  if (__builtin_expect(n == 3, 0)) {
    complain();
    return printf("%d ", n + EITHER(70, 71));
  }
  return n;
}

int run_total(int n) {
  static const int weights[] = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 3, 2, 3, 8, EITHER(4, 5)};
  for (int weight : weights) n = twice(n) % 1000 + weight;
  return n;
}

int run_switch(int n) {
  switch (n) {
    case 0: return twice(n) + 1;
    case 1: return negated(n) + 2;
    case 2: return first(n) + 3;
    case EITHER(3, 6): return second(n) + 4;
    case 4: return twice(n) + 5;
    case 5: return negated(n) + 6;
    default: return 0;
  }
}

int run_thread(int n) {
  unsigned long thread;
  void *result;
  pthread_create(&thread, nullptr, in_thread, (void *)(long)n);
  pthread_join(thread, &result);
  return (int)(long)result;
}

int run_child(int n) {
  int status;
  if (fork() == 0) _exit(in_child(n));
  wait(&status);
  return status >> 8;
}
