// RUN: clang++ -fuse-ld=lld %s -o %t && %t | FileCheck %s

#include <cstdio>

struct Noisy {
  const char *name;
  ~Noisy() { std::puts(name); }
};

// CHECK: inner
// CHECK-NEXT: outer
// CHECK-NEXT: caught 5
int main() {
  try {
    Noisy outer{"outer"}, inner{"inner"};
    throw 5;
  } catch (int n) {
    std::printf("caught %d\n", n);
  }
}
