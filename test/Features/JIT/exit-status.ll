; The JIT and the interpreter both pass arguments in and the status out.
; RUN: sh -c 'lli "$0" a b; echo status $?' %s | FileCheck %s
; RUN: sh -c 'lli -force-interpreter "$0" a b; echo status $?' %s | FileCheck %s

; CHECK: status 33
define i32 @main(i32 %count, ptr %arguments) {
  %r = mul i32 %count, 11
  ret i32 %r
}
