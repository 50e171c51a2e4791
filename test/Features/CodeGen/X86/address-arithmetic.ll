; RUN: llc -mtriple=x86_64-linux-gnu < %s | FileCheck %s

; CHECK-LABEL: scaled:
; CHECK: leaq 12(%rdi,%rsi,4), %rax
; CHECK-NEXT: retq
define i64 @scaled(i64 %base, i64 %index) {
  %offset = shl i64 %index, 2
  %sum = add i64 %base, %offset
  %r = add i64 %sum, 12
  ret i64 %r
}
