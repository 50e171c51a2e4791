; Memory has no type and no alignment beyond the IR's, and an access touches only its own bytes.
; RUN: llc -march=c %s -o %t.c && sh %S/Inputs/run.sh %t.c | FileCheck %s

@format = private constant [5 x i8] c"%lx\0A\00"
declare i32 @printf(ptr, ...)

define void @show(i64 %x) {
  call i32 (ptr, ...) @printf(ptr @format, i64 %x)
  ret void
}

define i64 @punned(ptr %p, ptr %q) noinline {
  store i64 1, ptr %p, align 1
  store double 2.0, ptr %q, align 1
  %x = load i64, ptr %p, align 1
  ret i64 %x
}

define i32 @main() {
  %bytes = alloca [64 x i8], align 256
  %odd = getelementptr i8, ptr %bytes, i64 1
  %end = getelementptr i8, ptr %bytes, i64 9

; CHECK: 4000000000000000
  %pun = call i64 @punned(ptr %odd, ptr %odd)
  call void @show(i64 %pun)

; CHECK-NEXT: ffffffffff123456
  call void @llvm.memset(ptr %bytes, i8 -1, i64 64, i1 false)
  store volatile i24 u0x123456, ptr %odd, align 1
  %narrow = load i64, ptr %odd, align 1
  call void @show(i64 %narrow)

; CHECK-NEXT: ffffffffffff3fff
  store x86_fp80 0xK3FFF8000000000000000, ptr %odd, align 1
  %tail = load i64, ptr %end, align 1
  call void @show(i64 %tail)

; CHECK-NEXT: 605ffff01020d
  %s = insertvalue { <8 x i1>, <{ i8, i16 }>, [2 x i8] } { <8 x i1> <i1 1, i1 0, i1 1, i1 1, i1 0, i1 0, i1 0, i1 0>, <{ i8, i16 }> <{ i8 2, i16 -255 }>, [2 x i8] c"\FF\00" }, i8 5, 2, 1
  store i64 u0x6000000000000, ptr %bytes
  store { <8 x i1>, <{ i8, i16 }>, [2 x i8] } %s, ptr %bytes
  %copy = load { <8 x i1>, <{ i8, i16 }>, [2 x i8] }, ptr %bytes
  store { <8 x i1>, <{ i8, i16 }>, [2 x i8] } %copy, ptr %bytes
  %all = load i64, ptr %bytes
  call void @show(i64 %all)

; Only the lanes that the mask picks are touched, so the others' addresses may be anything.
; CHECK-NEXT: 6050dff01020d
  %pointers = insertelement <2 x ptr> zeroinitializer, ptr %bytes, i32 1
  %got = call <2 x i8> @llvm.masked.gather(<2 x ptr> %pointers, i32 1, <2 x i1> <i1 0, i1 1>, <2 x i8> zeroinitializer)
  %third = getelementptr i8, ptr %bytes, i64 3
  call void @llvm.masked.store(<2 x i8> %got, ptr %third, i32 1, <2 x i1> <i1 0, i1 1>)
  %masked = load i64, ptr %bytes
  call void @show(i64 %masked)

; These copies and this address would be undefined in plain C.
; CHECK-NEXT: {{^}}0{{$}}
  call void @llvm.memcpy(ptr null, ptr null, i64 0, i1 false)
  call void @llvm.memcpy(ptr %bytes, ptr %bytes, i64 64, i1 false)
  %far = getelementptr i64, ptr %bytes, i64 u0x1800000000000000
  %address = ptrtoint ptr %far to i64
  %low = and i64 %address, 255
  call void @show(i64 %low)
  ret i32 0
}
