; RUN: not llvm-as %s -o /dev/null 2>&1 | FileCheck %s

; CHECK: Instruction does not dominate all uses!
; CHECK-NEXT: %late = add i32 %x, 2
define i32 @f(i32 %x) {
  %early = add i32 %late, 1
  %late = add i32 %x, 2
  ret i32 %early
}
