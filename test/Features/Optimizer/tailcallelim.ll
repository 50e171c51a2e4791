; RUN: opt -passes=tailcallelim -S < %s | FileCheck %s --implicit-check-not='call i32'

; CHECK: %accumulator.tr = phi i32 [ 0,
define i32 @sum(i32 %n) {
entry:
  %end = icmp eq i32 %n, 0
  br i1 %end, label %base, label %step
step:
  %less = sub i32 %n, 1
  %rest = call i32 @sum(i32 %less)
  %r = add i32 %rest, %n
  ret i32 %r
base:
  ret i32 0
}
