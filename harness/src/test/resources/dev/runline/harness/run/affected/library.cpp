#include "calc.h"

int library_limit = EITHER(100, 101);

static const short primes[] = {2, 3, 5, EITHER(7, 9), 11, 13};

int library_sum(int n) { return n * (n + EITHER(1, 2)) / 2; }
int library_inlined(int n) { return inlined(n) - 2; }
int library_prime(int n) { return primes[n]; }
int library_calls_back(int (*function)(int), int n) { return function(n) + 1; }

namespace {
struct Triangle : Shape {
  int area(int side) const override { return side * side / EITHER(2, 3); }
  virtual int EITHER(corners, edges)() const { return 3; }
};
}  // namespace

const Shape *triangle() { return new Triangle; }
