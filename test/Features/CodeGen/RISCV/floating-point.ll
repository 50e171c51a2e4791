; RUN: llc -mtriple=riscv64 -mattr=+d -target-abi=lp64d < %s | FileCheck %s
; RUN: llc -mtriple=riscv64 < %s | FileCheck %s --check-prefix=SOFT

; CHECK: fdiv.d fa0, fa0, fa1
; SOFT: __divdf3
define double @ratio(double %a, double %b) {
  %r = fdiv double %a, %b
  ret double %r
}
