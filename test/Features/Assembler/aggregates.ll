; RUN: %roundtrip | FileCheck %s

; CHECK: %node = type { i32, ptr }
; CHECK: %packed = type <{ i8, i64 }>
%node = type { i32, ptr }
%packed = type <{ i8, i64 }>

; CHECK: @ring = global %node { i32 7, ptr @ring }
; CHECK: @header = constant %packed <{ i8 1, i64 -2 }>
; CHECK: @grid = global [2 x [2 x i16]] zeroinitializer
@ring = global %node { i32 7, ptr @ring }
@header = constant %packed <{ i8 1, i64 -2 }>
@grid = global [2 x [2 x i16]] [[2 x i16] [i16 0, i16 0], [2 x i16] zeroinitializer]

; CHECK-LABEL: @renumber(
; CHECK-NEXT: %old = extractvalue %node %n, 0
; CHECK-NEXT: %new = insertvalue %node %n, i32 9, 0
define %node @renumber(%node %n) {
  %old = extractvalue %node %n, 0
  %new = insertvalue %node %n, i32 9, 0
  ret %node %new
}
