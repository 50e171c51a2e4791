; A definition replaces a declaration, and a strong one a weak one.
; RUN: split-file %s %t
; RUN: llvm-link -S %t/user.ll %t/library.ll | FileCheck %s --implicit-check-not=declare

; CHECK: @limit = global i32 64
; CHECK: define i32 @use()
; CHECK: define i32 @provide()

;--- user.ll
@limit = weak global i32 8
declare i32 @provide()
define i32 @use() {
  %n = call i32 @provide()
  ret i32 %n
}
;--- library.ll
@limit = global i32 64
define i32 @provide() {
  ret i32 1
}
