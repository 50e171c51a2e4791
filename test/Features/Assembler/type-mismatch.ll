; RUN: not llvm-as %s -o /dev/null 2>&1 | FileCheck %s

define i64 @f(i32 %narrow) {
; CHECK: :[[@LINE+1]]:16: error: '%narrow' defined with type 'i32' but expected 'i64'
  %r = add i64 %narrow, 1
  ret i64 %r
}
