; An option holds for its own command alone, though all three may share a worker.
; RUN: opt -passes=inline -S %s | FileCheck %s --check-prefix=INLINED
; RUN: opt -passes=inline -inline-threshold=-1000 -S %s | FileCheck %s --check-prefix=KEPT
; RUN: opt -passes=inline -S %s | FileCheck %s --check-prefix=INLINED

define i32 @square(i32 %x) {
  %r = mul i32 %x, %x
  ret i32 %r
}

; INLINED: @caller(
; INLINED-NEXT: mul i32 %n, %n
; KEPT: call i32 @square(
define i32 @caller(i32 %n) {
  %r = call i32 @square(i32 %n)
  ret i32 %r
}
