; RUN: opt -passes='loop-mssa(licm)' -S %s | FileCheck %s
; RUN: opt -licm -S %s | FileCheck %s

; CHECK: entry:
; CHECK-NEXT: %area = mul i32 %w, %h
; CHECK: loop:
; CHECK-NOT: mul
define void @fill(ptr %p, i32 %w, i32 %h) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %area = mul i32 %w, %h
  %at = getelementptr i32, ptr %p, i32 %i
  store i32 %area, ptr %at
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, 100
  br i1 %more, label %loop, label %done
done:
  ret void
}
