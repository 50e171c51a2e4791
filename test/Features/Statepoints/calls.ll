; Each kind of call becomes a statepoint that still makes it, and the code generator gives each a stack map.
; RUN: opt -passes=statepoints -S %s -o %t.ll
; RUN: FileCheck %s --implicit-check-not=gc.relocate < %t.ll
; RUN: opt -passes=statepoints -S %t.ll | FileCheck %s
; RUN: opt -passes=statepoints -stats -disable-output %s 2>&1 | FileCheck %s --check-prefix=STATS
; RUN: llc -mtriple=x86_64-linux-gnu -filetype=obj %t.ll -o %t.o
; RUN: llvm-readobj --stackmap %t.o | FileCheck %s --check-prefix=MAPS

; STATS: 4 statepoints - Number of calls rewritten
; MAPS: Num Records: 4
; MAPS: Indirect [R#{{[67]}} +

%large = type { ptr addrspace(1), i64, i64, i64, i64 }

declare fastcc i32 @convention(i8 signext, ptr byval(%large))
declare void @leaf() "gc-leaf-function"
declare ptr addrspace(1) @allocate()
declare i32 @printf(ptr, ...)
declare %large @large()
declare i32 @personality(...)

; CHECK-LABEL: @conventions(
; CHECK-NEXT: %[[TOKEN:.+]] = call fastcc token {{.*}}@llvm.experimental.gc.statepoint.p0(i64 0, i32 0, ptr elementtype(i32 (i8, ptr)) @convention, i32 2, i32 0, i8 signext 1, ptr byval(%large) %in, i32 0, i32 0) [ "deopt"(i32 1, ptr addrspace(1) %live) ]
; CHECK-NEXT: %result = call i32 @llvm.experimental.gc.result.i32(token %[[TOKEN]])
; CHECK-NEXT: store i32 %result, ptr addrspace(1) %live
define void @conventions(ptr addrspace(1) %live, ptr %in) gc "statepoint-example" {
  %result = call fastcc i32 @convention(i8 1, ptr byval(%large) %in)
  store i32 %result, ptr addrspace(1) %live
  ret void
}

; CHECK-LABEL: @leaves(
; CHECK-NOT: token
define void @leaves() gc "statepoint-example" {
  call void @leaf()
  call ptr addrspace(1) @allocate() "gc-leaf-function"
  call void asm "", ""()
  call void @llvm.donothing()
  ret void
}

; CHECK-LABEL: @invokes(
; CHECK: %[[TOKEN:.+]] = invoke token {{.*}} [ "deopt"(i32 1, ptr addrspace(1) %fallback) ]
; CHECK-NEXT: to label %returned unwind label %thrown
; CHECK: phi ptr addrspace(1) [ %new, %returned ], [ %fallback, %thrown ]
; CHECK: returned:
; CHECK-NEXT: %new = call ptr addrspace(1) @llvm.experimental.gc.result.p1(token %[[TOKEN]])
define ptr addrspace(1) @invokes(ptr addrspace(1) %fallback) gc "statepoint-example" personality ptr @personality {
entry:
  %new = invoke ptr addrspace(1) @allocate() to label %join unwind label %thrown
thrown:
  landingpad { ptr, i32 } cleanup
  br label %join
join:
  %result = phi ptr addrspace(1) [ %new, %entry ], [ %fallback, %thrown ]
  ret ptr addrspace(1) %result
}

; LLVM has no statepoint for these two, so a thunk makes the call.
; CHECK-LABEL: @thunks(
; CHECK: @statepoint.thunk.0, {{.*}} [ "deopt"(i32 0) ]
; CHECK-NEXT: %[[LARGE:.+]] = load %large
; CHECK-NEXT: %[[PART:.+]] = extractvalue %large %[[LARGE]], 0
; CHECK-NEXT: @statepoint.thunk.1, {{.*}} [ "deopt"(i32 1, ptr addrspace(1) %[[PART]]) ]
; CHECK: define internal void @statepoint.thunk.1(ptr %0, double %1, ptr %2, ptr %3)
; CHECK: %[[COUNT:.+]] = call i32 (ptr, ...) %2(ptr %0, double %1)
; CHECK-NEXT: store i32 %[[COUNT]], ptr %3
define %large @thunks(ptr %format) gc "statepoint-example" {
  %value = call %large @large()
  call i32 (ptr, ...) @printf(ptr %format, double 1.0)
  ret %large %value
}
