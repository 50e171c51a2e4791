; RUN: llc -mtriple=aarch64-linux-gnu < %s | FileCheck %s

; CHECK-LABEL: accumulate:
; CHECK: madd x0, x0, x1, x2
; CHECK-NEXT: ret
define i64 @accumulate(i64 %a, i64 %b, i64 %sum) {
  %product = mul i64 %a, %b
  %r = add i64 %product, %sum
  ret i64 %r
}
