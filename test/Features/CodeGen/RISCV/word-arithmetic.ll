; RUN: llc -mtriple=riscv64 < %s | FileCheck %s

; CHECK: addw a0, a0, a1
; CHECK-NEXT: ret
define signext i32 @add(i32 signext %a, i32 signext %b) {
  %r = add i32 %a, %b
  ret i32 %r
}
