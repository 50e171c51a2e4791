; Calls that go for other reasons are not counted.
; RUN: opt -simplify-libcalls -stats -S < %s 2>&1 | FileCheck %s --implicit-check-not=simplified --implicit-check-not='call i'

target triple = "x86_64-unknown-linux-gnu"
@word = constant [6 x i8] c"seven\00"
declare i64 @strlen(ptr)
declare i32 @puts(ptr)
declare i32 @atoi(ptr) memory(read) nounwind willreturn
declare i32 @ours() memory(none) nounwind willreturn

define i32 @f(ptr %p) {
  %unused = call i32 @atoi(ptr %p)
  %own = call i32 @ours()
  %nothing = mul i32 %own, 0
  %n = call i64 @strlen(ptr @word)
  %empty = icmp eq i64 %n, 0
  br i1 %empty, label %never, label %choose
choose:
  switch i64 %n, label %neither [ i64 5, label %done ]
never:
  call i32 @puts(ptr %p)
  br label %done
neither:
  call i32 @puts(ptr %p)
  br label %done
done:
  ret i32 %nothing
}

; CHECK: 1 simplify-libcalls - Number of 'strlen' calls simplified
; CHECK: 1 simplify-libcalls - Number of library calls simplified
