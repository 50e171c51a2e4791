; RUN: opt -passes=instcount -stats -disable-output %s 2>&1 | FileCheck %s --strict-whitespace --match-full-lines
; RUN: opt -instcount -stats -disable-output %s 2>&1 | FileCheck %s --strict-whitespace --match-full-lines
; RUN: opt -passes=instcount -disable-output %s 2>&1 | count 0

;      CHECK:===-------------------------------------------------------------------------===
; CHECK-NEXT:                          ... Statistics Collected ...
; CHECK-NEXT:===-------------------------------------------------------------------------===
;CHECK-EMPTY:
; CHECK-NEXT: 3 instcount - Number of Add insts
; CHECK-NEXT: 2 instcount - Number of Br insts
; CHECK-NEXT: 1 instcount - Number of GetElementPtr insts
; CHECK-NEXT: 1 instcount - Number of ICmp insts
; CHECK-NEXT: 1 instcount - Number of PHI insts
; CHECK-NEXT: 2 instcount - Number of Ret insts
; CHECK-NEXT: 4 instcount - Number of basic blocks
; CHECK-NEXT:10 instcount - Number of instructions (of all types)
; CHECK-NEXT: 2 instcount - Number of non-external functions
;CHECK-EMPTY:

declare void @elsewhere()

define i32 @count() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, 9
  br i1 %more, label %loop, label %done
done:
  %a = add i32 %i, %next
  %b = add i32 %a, %a
  ret i32 %b
}

define ptr @unoptimized(ptr %p) noinline optnone {
  %q = getelementptr i8, ptr %p, i64 1
  ret ptr %q
}
