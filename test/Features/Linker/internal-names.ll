; Internal things of one name stay apart.
; RUN: split-file %s %t
; RUN: llvm-link -S %t/a.ll %t/b.ll | FileCheck %s

; CHECK-DAG: @a = global ptr @[[A:own[.0-9]*]]
; CHECK-DAG: @b = global ptr @[[B:own[.0-9]*]]
; CHECK-DAG: @[[A]] = internal global i8 1
; CHECK-DAG: @[[B]] = internal global i8 2

;--- a.ll
@own = internal global i8 1
@a = global ptr @own
;--- b.ll
@own = internal global i8 2
@b = global ptr @own
