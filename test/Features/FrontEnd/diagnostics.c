// RUN: not %llvmgcc -S %s -o /dev/null 2>&1 | FileCheck %s

int f(void) {
  const int fixed = 1;
  // CHECK: diagnostics.c:[[@LINE+1]]:9: error: cannot assign to variable 'fixed'
  fixed = 2;
  return fixed;
}
