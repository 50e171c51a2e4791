; The value stays 7 only because the arm that would change it never runs.
; RUN: opt -passes=sccp -S %s | FileCheck %s

; CHECK: ret i32 7
define i32 @steady(i1 %again) {
entry:
  br label %loop
loop:
  %v = phi i32 [ 7, %entry ], [ %v, %latch ], [ 0, %reset ]
  %same = icmp eq i32 %v, 7
  br i1 %same, label %latch, label %reset
reset:
  br label %loop
latch:
  br i1 %again, label %loop, label %done
done:
  ret i32 %v
}
