; RUN: opt -passes=dse -S %s | FileCheck %s

; CHECK-LABEL: @overwrite(
; CHECK-NEXT: store volatile i32 2
; CHECK-NEXT: store i32 3
define void @overwrite(ptr %p, ptr noalias %device) {
  store i32 1, ptr %p
  store volatile i32 2, ptr %device
  store i32 3, ptr %p
  store volatile i32 4, ptr %device
  ret void
}
