; The atomic updates for which C has no built-in function.
; RUN: llc -march=c %s -o %t.c && sh %S/Inputs/run.sh %t.c | FileCheck %s

@format = private constant [25 x i8] c"%d %d %d %d %d %d %d %g\0A\00"
@number = global i8 3
@real = global float 1.0
declare i32 @printf(ptr, ...)

; Each update gives what the one before it left.
; CHECK: 3 0 9 -9 -16 0 -1 4
define i32 @main() {
  %a = atomicrmw uinc_wrap ptr @number, i8 3 monotonic
  %b = atomicrmw udec_wrap ptr @number, i8 9 acquire
  %c = atomicrmw min ptr @number, i8 -9 release
  %d = atomicrmw usub_cond ptr @number, i8 7 acq_rel
  %e = atomicrmw usub_sat ptr @number, i8 -1 seq_cst
  %f = atomicrmw nand ptr @number, i8 5 seq_cst
  %pair = cmpxchg ptr @number, i8 1, i8 2 monotonic seq_cst
  %g = extractvalue { i8, i1 } %pair, 0
  atomicrmw fmax ptr @real, float 4.5 seq_cst
  atomicrmw fsub ptr @real, float 0.5 seq_cst
  %h = load atomic float, ptr @real unordered, align 4
  %wide = fpext float %h to double
  call i32 (ptr, ...) @printf(ptr @format, i8 signext %a, i8 signext %b, i8 signext %c, i8 signext %d, i8 signext %e,
                              i8 signext %f, i8 signext %g, double %wide)
  ret i32 0
}
