; The phis of a block take their values at once, and only on the edge that is taken.
; RUN: llc -march=c %s -o %t.c && sh %S/Inputs/run.sh %t.c | FileCheck %s

@format = private constant [10 x i8] c"%d %d %d\0A\00"
declare i32 @printf(ptr, ...)

; CHECK: 1 2 3
; CHECK-NEXT: 2 3 1
; CHECK-NEXT: 3 1 2
; CHECK-NEXT: 3 2 3
define i32 @main() {
entry:
  br label %loop
loop:
  %a = phi i32 [ 1, %entry ], [ %b, %loop ], [ %b, %loop ]
  %b = phi i32 [ 2, %entry ], [ %c, %loop ], [ %c, %loop ]
  %c = phi i32 [ 3, %entry ], [ %a, %loop ], [ %a, %loop ]
  %n = phi i32 [ 0, %entry ], [ %next, %loop ], [ %next, %loop ]
  call i32 (ptr, ...) @printf(ptr @format, i32 %a, i32 %b, i32 %c)
  %next = add i32 %n, 1
  %wide = zext i32 %next to i128
  switch i128 %wide, label %done [ i128 1, label %loop
                                   i128 2, label %loop
                                   i128 18446744073709551619, label %never ]
never:
  ret i32 1
done:
  call i32 (ptr, ...) @printf(ptr @format, i32 %a, i32 %n, i32 %next)
  ret i32 0
}
