; The width of the vectors follows the target.
; RUN: opt -passes=loop-vectorize -mtriple=x86_64 -S %s | FileCheck %s -DLANES=4
; RUN: opt -passes=loop-vectorize -mtriple=x86_64 -mattr=+avx2 -S %s | FileCheck %s -DLANES=8

; CHECK: fmul <[[LANES]] x float>
define void @halve(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr inbounds float, ptr %p, i64 %i
  %v = load float, ptr %at
  %half = fmul float %v, 0.5
  store float %half, ptr %at
  %next = add nuw i64 %i, 1
  %more = icmp ne i64 %next, 1024
  br i1 %more, label %loop, label %done
done:
  ret void
}
