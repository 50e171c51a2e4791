// RUN: %llvmgcc --target=x86_64-linux-gnu -O1 -S %s -o - | FileCheck %s

struct flags { unsigned low : 3, middle : 4, high : 1; };

// CHECK-LABEL: @middle(
// CHECK: lshr i8 {{.*}}, 3
// CHECK-NEXT: and i8 {{.*}}, 15
unsigned middle(const struct flags *f) { return f->middle; }
