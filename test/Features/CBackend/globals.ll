; Initializers keep their layout. What C cannot write in one is stored before any constructor runs.
; RUN: llc -march=c %s -o %t.c && sh %S/Inputs/run.sh %t.c | FileCheck %s

@format = private constant [5 x i8] c"%lx\0A\00"
@ring = internal constant { i8, ptr, i64 } { i8 1, ptr getelementptr (i8, ptr @mixed, i64 16), i64 add (i64 ptrtoint (ptr @ring to i64), i64 1) }
@mixed = global { i8, <3 x i32>, i24, [0 x i64], {}, i136, ptr } { i8 1, <3 x i32> <i32 7, i32 8, i32 9>, i24 -2, [0 x i64] undef, {} zeroinitializer, i136 -3, ptr @ring }
@word = private constant [5 x i8] c"word\00"
@relative = private constant [1 x i32] [i32 trunc (i64 sub (i64 ptrtoint (ptr @word to i64), i64 ptrtoint (ptr @relative to i64)) to i32)]
@nan = global float 0xFFF4000000000000
@shared = common global i64 0
@other = alias i64, ptr @shared.target
@shared.target = global i64 0
@replaceable = weak alias void (i64), ptr @show
@missing = extern_weak global i32
@first = internal constant i32 5, section "numbers", align 4
@second = internal constant i32 5, section "numbers", align 4
@__start_numbers = external global i8
@__stop_numbers = external global i8
@llvm.used = appending global [2 x ptr] [ptr @first, ptr @second], section "llvm.metadata"
@llvm.global_ctors = appending global [3 x { i32, ptr, ptr }] [{ i32, ptr, ptr } { i32 65535, ptr @two, ptr null }, { i32, ptr, ptr } { i32 65535, ptr @one, ptr null }, { i32, ptr, ptr } { i32 0, ptr @early, ptr null }]
@llvm.global_dtors = appending global [2 x { i32, ptr, ptr }] [{ i32, ptr, ptr } { i32 65535, ptr @two, ptr null }, { i32, ptr, ptr } { i32 65535, ptr @one, ptr null }]

declare i32 @printf(ptr, ...)
declare i32 @puts(ptr)

define void @show(i64 %x) {
  call i32 (ptr, ...) @printf(ptr @format, i64 %x)
  ret void
}

; CHECK: word
; CHECK-NEXT: 222
; CHECK-NEXT: 111
define internal void @early() {
  %text = call ptr @llvm.load.relative(ptr @relative, i32 0)
  call i32 @puts(ptr %text)
  ret void
}

define internal void @one() {
  call void @show(i64 u0x111)
  ret void
}

define internal void @two() {
  call void @replaceable(i64 u0x222)
  ret void
}

define i32 @main() {
; CHECK-NEXT: 800000007
  %vector = load ptr, ptr getelementptr (i8, ptr @ring, i64 8)
  %lanes = load i64, ptr %vector
  call void @show(i64 %lanes)
; CHECK-NEXT: fffffffffffffffd
  %wide = load i64, ptr getelementptr (i8, ptr @mixed, i64 48)
  call void @show(i64 %wide)
; CHECK-NEXT: ffa00000
  %bits = load i32, ptr @nan
  %nan = zext i32 %bits to i64
  call void @show(i64 %nan)
; CHECK-NEXT: abc
  store i64 u0xabc, ptr @other
  %same = load i64, ptr @shared.target
  call void @show(i64 %same)
; CHECK-NEXT: {{^}}0{{$}}
  call void @show(i64 ptrtoint (ptr @missing to i64))
; CHECK-NEXT: {{^}}8{{$}}
  call void @show(i64 sub (i64 ptrtoint (ptr @__stop_numbers to i64), i64 ptrtoint (ptr @__start_numbers to i64)))
; CHECK-NEXT: 111
; CHECK-NEXT: 222
  ret i32 0
}
