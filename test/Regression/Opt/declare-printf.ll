; A pass could not declare a variadic function, and so could not insert a call of printf.
; RUN: %build-plugin %t.jar %S/Inputs/Announce.java
; RUN: opt -load-pass-plugin=%t.jar -passes=announce %s | lli | FileCheck %s

; CHECK: got 1
; CHECK-NEXT: got 42
define i32 @main(i32 %count) {
  call void @show(i32 42)
  ret i32 0
}

define void @show(i32 %number) {
  ret void
}
