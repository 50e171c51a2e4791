; A product is rounded before it is added, even if the C compiler may use a fused instruction.
; RUN: llc -march=c %s -o %t.c
; RUN: gcc -O2 -mfma -S %t.c -o - | FileCheck %s --implicit-check-not=vfmadd
; RUN: clang -O2 -mfma -S %t.c -o - | FileCheck %s --implicit-check-not=vfmadd

; CHECK: vmulsd
; CHECK: vaddsd
define double @separate(double %a, double %b, double %c) {
  %product = fmul double %a, %b
  %sum = fadd double %product, %c
  %again = call double @llvm.fmuladd(double %sum, double %b, double %c)
  ret double %again
}
