; Another program, which cannot use a worker, finds the C back end under llc's name too.
; RUN: sh -c 'llc -march=c < %s' | FileCheck %s
; RUN: sh -c 'llc < %s' | FileCheck %s --check-prefix=NATIVE

; CHECK: return 42u;
; NATIVE: answer:
define i32 @answer() {
  ret i32 42
}
