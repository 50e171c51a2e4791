// RUN: %llvmgcc --target=x86_64-linux-gnu -S %s -o - | FileCheck %s --check-prefixes=CHECK,X86
// RUN: %llvmgcc --target=aarch64-linux-gnu -S %s -o - | FileCheck %s --check-prefixes=CHECK,ARM

struct point { double x, y; };
struct block { long words[5]; };

// X86: @across(double {{[^,]*}}, double
// ARM: @across([2 x double]
double across(struct point p) { return p.x; }

// CHECK: void @blank(ptr {{.*}}sret(%struct.block)
struct block blank(void) { return (struct block){{0}}; }
