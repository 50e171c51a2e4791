; RUN: split-file %s %t
; RUN: llvm-link -S -only-needed %t/user.ll %t/library.ll | FileCheck %s --implicit-check-not=@spare

; CHECK: @wanted = global i32 1

;--- user.ll
@wanted = external global i32
@use = global ptr @wanted
;--- library.ll
@wanted = global i32 1
@spare = global i32 2
