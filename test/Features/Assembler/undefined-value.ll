; RUN: not llvm-as %s -o /dev/null 2>&1 | FileCheck %s

define i32 @f() {
; CHECK: undefined-value.ll:[[@LINE+1]]:11: error: use of undefined value '%nowhere'
  ret i32 %nowhere
}
