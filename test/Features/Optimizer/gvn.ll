; RUN: opt -passes=gvn -S %s | FileCheck %s

; CHECK-LABEL: @apart(
; CHECK-NOT: load
; CHECK: ret i32 5
define i32 @apart(ptr noalias %p, ptr noalias %q) {
  store i32 5, ptr %p
  store i32 6, ptr %q
  %v = load i32, ptr %p
  ret i32 %v
}

; CHECK-LABEL: @may_overlap(
; CHECK: %v = load i32, ptr %p
define i32 @may_overlap(ptr %p, ptr %q) {
  store i32 5, ptr %p
  store i32 6, ptr %q
  %v = load i32, ptr %p
  ret i32 %v
}
