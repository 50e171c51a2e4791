; Each reference in a stack slot is live on its own, from where it is written to where it is last read.
; RUN: opt -passes=statepoints -print-liveset -S %s 2> %t.sets | FileCheck %s --check-prefix=IR
; RUN: FileCheck %s --match-full-lines < %t.sets
; RUN: opt -passes=statepoints %s | llc -mtriple=x86_64-linux-gnu -o %t.s

%record = type { ptr addrspace(1), i64, ptr addrspace(1) }

declare void @collect()
declare void @fill(ptr nocapture)
declare void @keep(ptr)

; CHECK:      Live sets of 'fields':
; CHECK-NEXT:   call @collect: {%slot+0}
; CHECK-NEXT:   call @collect: {%slot+0, %slot+16}
; CHECK-NEXT:   call @collect: {%slot+16}
; CHECK-NEXT:   call @collect: {}
; IR-LABEL: @fields(
; IR-NOT: null
; IR: "deopt"(i32 0, ptr %slot, i32 0, ptr %slot, i32 16)
define void @fields(%record %value) gc "statepoint-example" {
  %slot = alloca %record
  %numbers = alloca [4 x i64]
  store %record %value, ptr %slot
  call void @collect()
  %last = getelementptr %record, ptr %slot, i64 0, i32 2
  %first = load ptr addrspace(1), ptr %slot
  store ptr addrspace(1) %first, ptr %last
  call void @collect()
  load ptr addrspace(1), ptr %slot
  call void @collect()
  load ptr addrspace(1), ptr %last
  call void @collect()
  %middle = getelementptr i8, ptr %slot, i64 8
  load i64, ptr %middle
  load i64, ptr %numbers
  ret void
}

; A callee may write the slot and then collect, so the slot is live during the call, and has to start as null.
; CHECK-NEXT: Live sets of 'passed':
; CHECK-NEXT:   call @fill: {%slot+0, %slot+16}
; CHECK-NEXT:   call @collect: {}
; IR-LABEL: @passed(
; IR-NEXT: %slot = alloca %record
; IR-NEXT: store ptr addrspace(1) null, ptr %slot
; IR-NEXT: %[[LAST:.+]] = getelementptr i8, ptr %slot, i64 16
; IR-NEXT: store ptr addrspace(1) null, ptr %[[LAST]]
define void @passed() gc "statepoint-example" {
  %slot = alloca %record
  call void @fill(ptr %slot)
  call void @collect()
  ret void
}

; CHECK-NEXT: Live sets of 'escaped':
; CHECK-NEXT:   call @collect: {}
; CHECK-NEXT:   call @keep: {%given+0, %stored+0}
; CHECK-NEXT:   call @collect: {%given+0, %stored+0}
define void @escaped(ptr %somewhere) gc "statepoint-example" {
  %given = alloca ptr addrspace(1)
  %stored = alloca ptr addrspace(1)
  call void @collect()
  store ptr addrspace(1) null, ptr %given
  store ptr addrspace(1) null, ptr %stored
  store ptr %stored, ptr %somewhere
  call void @keep(ptr %given)
  call void @collect()
  ret void
}

; A store to an unknown place overwrites nothing for sure, and a load from one may read anything.
; CHECK-NEXT: Live sets of 'unknown':
; CHECK-NEXT:   call @collect: {%many+0, %many+8, %a+0, %b+0}
define void @unknown(i64 %index, i1 %which) gc "statepoint-example" {
  %many = alloca ptr addrspace(1), i32 2
  %a = alloca ptr addrspace(1)
  %b = alloca ptr addrspace(1)
  %element = getelementptr ptr addrspace(1), ptr %many, i64 %index
  %either = select i1 %which, ptr %a, ptr %b
  call void @collect()
  store ptr addrspace(1) null, ptr %element
  store ptr addrspace(1) null, ptr %either
  load ptr addrspace(1), ptr %element
  load ptr addrspace(1), ptr %either
  ret void
}

; CHECK-NEXT: Live sets of 'copied':
; CHECK-NEXT:   call @collect: {%argument+0, %argument+16}
; CHECK-NEXT:   call @collect: {%copy+16}
define void @copied(ptr byval(%record) %argument) gc "statepoint-example" {
  %copy = alloca %record
  call void @collect()
  call void @llvm.memcpy.p0.p0.i64(ptr %copy, ptr %argument, i64 24, i1 false)
  call void @collect()
  call void @llvm.memset.p0.i64(ptr %copy, i8 0, i64 16, i1 false)
  load %record, ptr %copy
  ret void
}

; CHECK-NEXT: Live sets of 'lifetimes':
; CHECK-NEXT:   call @collect: {}
; CHECK-NEXT:   call @fill: {%slot+0}
; IR-LABEL: @lifetimes(
; IR-NOT: lifetime
; IR: @collect
; IR-NEXT: store ptr addrspace(1) null, ptr %slot
; IR-NEXT: @fill
; IR-NEXT: br label %round
define void @lifetimes() gc "statepoint-example" {
entry:
  %slot = alloca ptr addrspace(1)
  br label %round
round:
  call void @collect()
  call void @llvm.lifetime.start.p0(i64 8, ptr %slot)
  call void @fill(ptr %slot)
  call void @llvm.lifetime.end.p0(i64 8, ptr %slot)
  br label %round
}
