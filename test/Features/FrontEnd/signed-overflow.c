// RUN: %llvmgcc -S %s -o - | FileCheck %s

// CHECK-LABEL: @with_sign(
// CHECK: add nsw i32
int with_sign(int a, int b) { return a + b; }

// CHECK-LABEL: @without_sign(
// CHECK: add i32
unsigned without_sign(unsigned a, unsigned b) { return a + b; }
