; RUN: llc -mtriple=x86_64-linux-gnu -relocation-model=pic -filetype=obj %s -o %t.o
; RUN: llvm-objdump -dr %t.o | FileCheck %s

declare void @target()

; CHECK: <forward>:
; CHECK-NEXT: e9 00 00 00 00 jmp
; CHECK-NEXT: R_X86_64_PLT32 target-0x4
define void @forward() {
  tail call void @target()
  ret void
}
