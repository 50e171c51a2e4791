; RUN: opt -simplify-libcalls -stats -S %s 2>&1 | FileCheck %s
; RUN: opt -passes=simplify-libcalls -stats -S %s 2>&1 | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"
@word = constant [6 x i8] c"seven\00"
@line = constant [4 x i8] c"hi\0A\00"
@letter = constant [1 x i8] zeroinitializer
declare i64 @strlen(ptr)
declare i32 @printf(ptr, ...)
declare i32 @puts(ptr)

; CHECK-LABEL: @lengths(
; CHECK-NEXT: %c = call i64 @strlen(ptr {{.*}}%unknown)
; CHECK-NEXT: add i64 %c, 8
define i64 @lengths(ptr %unknown) {
  %a = call i64 @strlen(ptr @word)
  %b = call i64 @strlen(ptr @line)
  %c = call i64 @strlen(ptr %unknown)
  %ab = add i64 %a, %b
  %abc = add i64 %ab, %c
  ret i64 %abc
}

; One call of puts goes and another comes, which a count of calls would miss.
; CHECK-LABEL: @greet(
; CHECK-NEXT: @puts(
; CHECK-NEXT: @putchar(i32 10)
define void @greet() {
  call i32 (ptr, ...) @printf(ptr @line)
  call i32 @puts(ptr @letter)
  ret void
}

; CHECK:      1 simplify-libcalls - Number of 'printf' calls simplified
; CHECK-NEXT: 1 simplify-libcalls - Number of 'puts' calls simplified
; CHECK-NEXT: 2 simplify-libcalls - Number of 'strlen' calls simplified
; CHECK-NEXT: 4 simplify-libcalls - Number of library calls simplified
