; RUN: lli %s | FileCheck %s --match-full-lines

; CHECK: 42 and 1.5
@format = private constant [13 x i8] c"%d and %.1f\0A\00"
declare i32 @printf(ptr, ...)

define i32 @main() {
  call i32 (ptr, ...) @printf(ptr @format, i32 42, double 1.5)
  ret i32 0
}
