; RUN: llvm-as %s -o %t.bc
; RUN: head -c 100 %t.bc | not llvm-dis 2>&1 | FileCheck %s

; CHECK: llvm-dis: error:
@whole = global i32 1
