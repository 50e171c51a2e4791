; RUN: llc -mtriple=aarch64-linux-gnu < %s | FileCheck %s

; CHECK: ldp [[A:x[0-9]+]], [[B:x[0-9]+]], [x0]
; CHECK-NEXT: sub x0, [[A]], [[B]]
define i64 @difference(ptr %p) {
  %q = getelementptr i64, ptr %p, i64 1
  %a = load i64, ptr %p
  %b = load i64, ptr %q
  %r = sub i64 %a, %b
  ret i64 %r
}
