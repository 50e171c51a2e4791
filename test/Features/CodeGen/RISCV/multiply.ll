; RUN: llc -mtriple=riscv64 -mattr=+m < %s | FileCheck %s --check-prefix=HARDWARE
; RUN: llc -mtriple=riscv64 < %s | FileCheck %s --check-prefix=LIBRARY

; HARDWARE: mul a0, a0, a1
; LIBRARY: tail __muldi3
define i64 @product(i64 %a, i64 %b) {
  %r = mul i64 %a, %b
  ret i64 %r
}
