; These steps of a pass crashed LLVM, or silently gave a module that meant something else.
; RUN: %build-plugin %t.jar %S/Inputs/Mistakes.java
; RUN: opt -load-pass-plugin=%t.jar -passes=mistakes,instcombine -S %s | FileCheck %s

; CHECK:      refused: the module has '@puts' already
; CHECK-NEXT: refused: the intrinsic 'llvm.dbg.value' cannot have the type void ()
; CHECK-NEXT: refused: '@slow' cannot become an intrinsic
; CHECK-NEXT: refused: {{.*}} needs a function of the type void (), but '@puts' has i32 (ptr)
; CHECK-NEXT: refused: 'noinline' is a keyword
; CHECK-NEXT: refused: nothing can follow the terminator of the block '%entry'
; CHECK-NEXT: refused: a landing pad's clause must be a constant
declare i32 @puts(ptr)
declare void @slow()
declare void @other()

define fastcc void @fast() {
  call i32 @puts(ptr null)
  ret void
}

; A call kept its calling convention when it got another callee, which made it unreachable.
; CHECK-LABEL: define void @caller(
; CHECK-NEXT:  entry:
; CHECK-NEXT:    call fastcc void @fast()
; CHECK-NEXT:    invoke fastcc void @fast()
define void @caller(ptr %kind) personality ptr @puts {
entry:
  call void @slow()
  invoke void @other() to label %done unwind label %pad
pad:
  %caught = landingpad ptr catch ptr null
  resume ptr %caught
done:
  ret void
}
