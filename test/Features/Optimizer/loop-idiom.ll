; RUN: opt -passes=loop-idiom -S %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @llvm.memset.p0.i64(ptr align 4 %p, i8 0, i64 200, i1 false)
; CHECK-NOT: store
define void @clear(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr inbounds i32, ptr %p, i64 %i
  store i32 0, ptr %at
  %next = add nuw i64 %i, 1
  %more = icmp ne i64 %next, 50
  br i1 %more, label %loop, label %done
done:
  ret void
}
