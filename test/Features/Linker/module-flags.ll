; RUN: split-file %s %t
; RUN: not llvm-link -S %t/a.ll %t/b.ll 2>&1 | FileCheck %s

; CHECK: linking module flags 'width': IDs have conflicting values

;--- a.ll
!llvm.module.flags = !{!0}
!0 = !{i32 1, !"width", i32 2}
;--- b.ll
!llvm.module.flags = !{!0}
!0 = !{i32 1, !"width", i32 4}
