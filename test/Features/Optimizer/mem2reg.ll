; RUN: opt -passes=mem2reg -S < %s | FileCheck %s --implicit-check-not=alloca

; CHECK: join:
; CHECK-NEXT: [[V:%.+]] = phi i32 [ 20, %change ], [ 10, %entry ]
; CHECK-NEXT: ret i32 [[V]]
define i32 @pick(i1 %c) {
entry:
  %slot = alloca i32
  store i32 10, ptr %slot
  br i1 %c, label %change, label %join
change:
  store i32 20, ptr %slot
  br label %join
join:
  %v = load i32, ptr %slot
  ret i32 %v
}
