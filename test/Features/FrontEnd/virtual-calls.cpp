// RUN: %llvmgxx -O2 -S %s -o - | FileCheck %s

struct Shape { virtual int corners() const = 0; };
struct Square final : Shape { int corners() const override { return 4; } };

// CHECK-LABEL: @any(
// CHECK: call {{.*}}i32 %
extern "C" int any(const Shape &shape) { return shape.corners(); }

// CHECK-LABEL: @known(
// CHECK-NOT: call
// CHECK: ret i32 4
extern "C" int known(const Square &square) { return square.corners(); }
