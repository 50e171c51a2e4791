; RUN: llc -mtriple=aarch64-linux-gnu -mattr=+lse < %s | FileCheck %s
; RUN: llc -mtriple=aarch64-linux-gnu < %s | FileCheck %s --check-prefix=LOOP

; CHECK: ldaddal w1, w0, [x0]
; LOOP: ldaxr
; LOOP: stlxr
; LOOP-NEXT: cbnz
define i32 @add(ptr %p, i32 %n) {
  %old = atomicrmw add ptr %p, i32 %n seq_cst
  ret i32 %old
}
