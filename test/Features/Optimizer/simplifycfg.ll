; RUN: opt -passes=simplifycfg -S %s | FileCheck %s

; CHECK: entry:
; CHECK-NEXT: [[R:%.+]] = select i1 %c, i32 %a, i32 %b
; CHECK-NEXT: ret i32 [[R]]
define i32 @diamond(i1 %c, i32 %a, i32 %b) {
entry:
  br i1 %c, label %left, label %right
left:
  br label %join
right:
  br label %join
join:
  %r = phi i32 [ %a, %left ], [ %b, %right ]
  ret i32 %r
}
