; RUN: opt -passes=instcombine -S %s | FileCheck %s

; CHECK-LABEL: @times_sixteen(
; CHECK-NEXT: shl i32 %x, 4
define i32 @times_sixteen(i32 %x) {
  %r = mul i32 %x, 16
  ret i32 %r
}

; A shift would round a negative number the wrong way.
; CHECK-LABEL: @signed_quarter(
; CHECK-NEXT: sdiv i32 %x, 4
define i32 @signed_quarter(i32 %x) {
  %r = sdiv i32 %x, 4
  ret i32 %r
}
