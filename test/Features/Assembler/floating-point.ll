; A constant prints in decimal only if that loses nothing.
; RUN: %roundtrip | FileCheck %s

; CHECK: @exact = global double 2.500000e-01
; CHECK: @third = global double 0x3FD5555555555555
; CHECK: @minus_zero = global float -0.000000e+00
; CHECK: @small = global half 0xH3C00
@exact = global double 0x3FD0000000000000
@third = global double 0.33333333333333333
@minus_zero = global float -0.0
@small = global half 1.0

; CHECK: fmul fast double
; CHECK-NEXT: fcmp nnan uge double
define i1 @flags(double %x) {
  %square = fmul nnan ninf nsz arcp contract afn reassoc double %x, %x
  %big = fcmp nnan uge double %square, 1.0
  ret i1 %big
}
