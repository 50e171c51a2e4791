; Intrinsics that unoptimized IR still has, and others that are not plain arithmetic.
; RUN: llc -march=c %s -o %t.c && sh %S/Inputs/run.sh %t.c | FileCheck %s

@format = private constant [31 x i8] c"%d %d %ld %ld, %g %d, %g %g %d\00"
@note = private constant [5 x i8] c"note\00", section "llvm.metadata"
declare i32 @printf(ptr, ...)
declare ptr @__errno_location()

define i32 @second(i32 %first, ...) {
  %list = alloca [24 x i8], align 16
  call void @llvm.va_start(ptr %list)
  %skipped = va_arg ptr %list, double
  %number = va_arg ptr %list, i32
  call void @llvm.va_end(ptr %list)
  ret i32 %number
}

; The square root of a negative number leaves errno alone.
; CHECK: 7 0 -1 4608, 0.75 4, 48 2 0
define i32 @main(i32 %count, ptr %words) {
  %errno = call ptr @__errno_location()
  store i32 0, ptr %errno
  %seven = call i32 (i32, ...) @second(i32 0, double 1.0, i32 7)
  %expected = call i32 @llvm.expect(i32 %seven, i32 1)
  %constant = call i1 @llvm.is.constant(i32 %count)
  %same = call ptr @llvm.ptr.annotation(ptr %words, ptr @note, ptr @note, i32 1, ptr null)
  %size = call i64 @llvm.objectsize(ptr %same, i1 false, i1 true, i1 false)
  %masked = call ptr @llvm.ptrmask(ptr inttoptr (i64 4660 to ptr), i64 -256)
  %parts = call { double, i32 } @llvm.frexp(double 12.0)
  %fraction = extractvalue { double, i32 } %parts, 0
  %exponent = extractvalue { double, i32 } %parts, 1
  %scaled = call double @llvm.ldexp(double 3.0, i32 %exponent)
  %minus = sub i32 0, %count
  %negative = sitofp i32 %minus to double
  %nan = call double @llvm.sqrt(double %negative)
  %two = call double @llvm.minnum(double %nan, double 2.0)
  %error = load i32, ptr %errno
  call i32 (ptr, ...) @printf(ptr @format, i32 %expected, i1 zeroext %constant, i64 %size, ptr %masked,
                              double %fraction, i32 %exponent, double %scaled, double %two, i32 %error)
  ret i32 0
}
