// RUN: %llvmgxx -S %s -o - | llvm-cxxfilt | FileCheck %s

template <typename T> T twice(T x) { return x + x; }

// CHECK-DAG: define linkonce_odr {{.*}} @int twice<int>(int)
// CHECK-DAG: define linkonce_odr {{.*}} @double twice<double>(double)
double both() { return twice(1) + twice(2.0); }
