; RUN: llc -mtriple=x86_64-linux-gnu < %s | FileCheck %s -DFROM=%%esi
; RUN: llc -mtriple=x86_64-windows-msvc < %s | FileCheck %s -DFROM=%%edx
; RUN: llc -mtriple=i686-linux-gnu < %s | FileCheck %s '-DFROM=8(%%esp)'

; CHECK: movl [[FROM]], %eax
define i32 @second(i32 %a, i32 %b) {
  ret i32 %b
}
