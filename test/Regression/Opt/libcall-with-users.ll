; The handle that watched a library call was of the wrong kind, and LLVM crashed when it replaced the call's uses.
; RUN: opt -simplify-libcalls -S %s | FileCheck %s

@pair = constant [3 x i8] c"ab\00"
declare i64 @strlen(ptr)

; CHECK: ret i64 2
define i64 @f() {
  %n = call i64 @strlen(ptr @pair)
  ret i64 %n
}
