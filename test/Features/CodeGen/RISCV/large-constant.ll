; The low part is signed, so the high part is rounded up.
; RUN: llc -mtriple=riscv32 < %s | FileCheck %s

; CHECK: lui a0, 2
; CHECK-NEXT: addi a0, a0, -2047
define i32 @constant() {
  ret i32 6145
}
