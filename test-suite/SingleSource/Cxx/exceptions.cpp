// Unwinding: destructors on the way, catching by base class, rethrowing, and exceptions kept for later.
#include <cstdio>
#include <exception>
#include <stdexcept>

namespace {
long destroyed;

struct Guard {
  ~Guard() { destroyed++; }
};

struct Deep : std::runtime_error {
  int depth;
  explicit Deep(int depth) : std::runtime_error("too deep"), depth(depth) {}
};

int dive(int depth, int floor) {
  Guard guard;
  if (depth == floor) {
    if (floor % 3 == 0)
      throw floor;
    throw Deep(depth);
  }
  try {
    return dive(depth + 1, floor) + 1;
  } catch (int number) {
    if (depth == 2)
      return number;
    throw;
  }
}

struct HalfBuilt {
  Guard first, second;
  HalfBuilt() try { throw std::logic_error("in a constructor"); } catch (...) { std::puts("members are gone"); }
};
} // namespace

int main() {
  long returned = 0, caught = 0;
  std::exception_ptr last;
  for (int i = 0; i < 2000; i++) {
    try {
      returned += dive(0, 3 + i % 8);
    } catch (const std::exception &error) {
      caught += dynamic_cast<const Deep &>(error).depth;
      last = std::current_exception();
    }
  }
  try {
    std::rethrow_exception(last);
  } catch (const Deep &error) {
    std::printf("%s at %d\n", error.what(), error.depth);
  }
  try {
    HalfBuilt never;
  } catch (const std::logic_error &error) {
    std::puts(error.what());
  }
  std::printf("returned %ld, caught %ld, destroyed %ld\n", returned, caught, destroyed);
}
