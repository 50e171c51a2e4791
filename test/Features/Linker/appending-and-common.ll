; RUN: split-file %s %t
; RUN: llvm-link %t/a.ll %t/b.ll | llvm-dis | FileCheck %s

; CHECK-DAG: @list = appending global [3 x i16] [i16 1, i16 2, i16 3]
; CHECK-DAG: @buffer = common global [32 x i8] zeroinitializer

;--- a.ll
@list = appending global [1 x i16] [i16 1]
@buffer = common global [8 x i8] zeroinitializer
;--- b.ll
@list = appending global [2 x i16] [i16 2, i16 3]
@buffer = common global [32 x i8] zeroinitializer
