; RUN: llc -mtriple=aarch64-linux-gnu < %s | FileCheck %s

; CHECK: cmp w0, w1
; CHECK-NEXT: csel w0, w2, w3, lo
define i32 @choose(i32 %a, i32 %b, i32 %x, i32 %y) {
  %below = icmp ult i32 %a, %b
  %r = select i1 %below, i32 %x, i32 %y
  ret i32 %r
}
