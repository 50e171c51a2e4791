; RUN: llc -mtriple=x86_64-linux-gnu -mattr=+popcnt < %s | FileCheck %s
; RUN: llc -mtriple=x86_64-linux-gnu < %s | FileCheck %s --check-prefix=PLAIN

; CHECK: popcntl %edi, %eax
; PLAIN: andl $1431655765
define i32 @ones(i32 %x) {
  %r = call i32 @llvm.ctpop.i32(i32 %x)
  ret i32 %r
}
