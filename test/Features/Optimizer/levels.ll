; RUN: opt -O0 -S %s | FileCheck %s --check-prefix=LOOP
; RUN: opt -O1 -S %s | FileCheck %s
; RUN: opt -O3 -S %s | FileCheck %s
; RUN: llvm-as < %s | opt -Oz | llvm-dis | FileCheck %s

; LOOP: phi i32
; CHECK: ret i32 5050
define i32 @gauss() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 1, %entry ], [ %next, %loop ]
  %sum = phi i32 [ 0, %entry ], [ %total, %loop ]
  %total = add i32 %sum, %i
  %next = add i32 %i, 1
  %more = icmp ule i32 %next, 100
  br i1 %more, label %loop, label %done
done:
  ret i32 %total
}
