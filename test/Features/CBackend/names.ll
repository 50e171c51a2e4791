; Names stay, but for those that C or its library has taken. The linker still sees the IR's.
; RUN: llc -march=c %s -o %t.c && FileCheck %s < %t.c
; RUN: sh %S/Inputs/run.sh %t.c | FileCheck %s --check-prefix=OUT

; CHECK: struct point { u32 f0; double f1; };
; CHECK: u32 printf_(ptr, ...) __asm__("printf");
; CHECK: struct point origin = {1u, 0.5};
; CHECK: static const u8 str[16] = "%d %d \"?\?/\" \303\251\n";
%struct.point = type { i32, double }
@origin = global %struct.point { i32 1, double 0.5 }, align 8
@.str = private constant [16 x i8] c"%d %d \22??/\22 \C3\A9\0A\00", align 1
@while = global i32 3
@u32 = internal global i32 4

declare i32 @printf(ptr, ...)

; CHECK: u32 scale(u32 width, u32 int_) {
; CHECK: area = width * int_;
; CHECK: if (is_large) goto large;
; CHECK: large:
; CHECK-NEXT: origin_2 = *(mem_u32 *)(ptr)&origin;
define i32 @scale(i32 %width, i32 %int) {
entry:
  %area = mul i32 %width, %int
  %is.large = icmp ugt i32 %area, 100
  br i1 %is.large, label %large, label %goto
goto:
  ret i32 %area
large:
  %origin = load i32, ptr @origin
  ret i32 %origin
}

; The C compiler must not take this for the library's.
define i32 @abs(i32 %x) noinline {
  ret i32 77
}

; OUT: 12 77 "??/" é
define i32 @main() {
  %a = load i32, ptr @while
  %b = load i32, ptr @u32
  %area = call i32 @scale(i32 %a, i32 %b)
  %own = call i32 @abs(i32 -1)
  call i32 (ptr, ...) @printf(ptr @.str, i32 %area, i32 %own)
  ret i32 0
}
