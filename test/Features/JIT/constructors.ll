; RUN: lli %s | FileCheck %s

; CHECK: 123
@llvm.global_ctors = appending global [2 x { i32, ptr, ptr }] [
  { i32, ptr, ptr } { i32 200, ptr @second, ptr null },
  { i32, ptr, ptr } { i32 100, ptr @first, ptr null }]
declare i32 @putchar(i32)

define internal void @second() {
  call i32 @putchar(i32 50)
  ret void
}

define internal void @first() {
  call i32 @putchar(i32 49)
  ret void
}

define i32 @main() {
  call i32 @putchar(i32 51)
  ret i32 0
}
