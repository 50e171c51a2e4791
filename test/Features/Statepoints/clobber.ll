; A dead reference in a stack slot is overwritten before the next call, on every path, and only once.
; RUN: opt -passes=statepoints -clobber-non-live -S %s | FileCheck %s --implicit-check-not=inttoptr
; RUN: opt -passes=statepoints -S %s | not grep inttoptr

declare void @collect()

; CHECK-LABEL: @f(
; CHECK:      "deopt"(i32 0, ptr %short, i32 0, ptr %long, i32 0)
; CHECK:      reads:
; CHECK-NEXT: load
; CHECK:      join:
; CHECK-NEXT: store ptr addrspace(1) inttoptr (i64 -2401018187971961171 to ptr addrspace(1)), ptr %short
; CHECK-NEXT: "deopt"(i32 0, ptr %long, i32 0)
; CHECK-NEXT: "deopt"(i32 0, ptr %long, i32 0)
define ptr addrspace(1) @f(ptr addrspace(1) %object, i1 %which) gc "statepoint-example" {
  %short = alloca ptr addrspace(1)
  %long = alloca ptr addrspace(1)
  store ptr addrspace(1) %object, ptr %short
  store ptr addrspace(1) %object, ptr %long
  call void @collect()
  br i1 %which, label %reads, label %join
reads:
  load ptr addrspace(1), ptr %short
  br label %join
join:
  call void @collect()
  call void @collect()
  %result = load ptr addrspace(1), ptr %long
  ret ptr addrspace(1) %result
}
