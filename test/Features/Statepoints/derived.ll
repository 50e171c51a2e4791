; A pointer that is derived from a reference keeps its base alive, even when it points outside the object.
; RUN: opt -passes=statepoints -print-liveset -S %s 2> %t.sets | FileCheck %s --check-prefix=IR
; RUN: FileCheck %s --match-full-lines < %t.sets
; RUN: opt -passes=statepoints %s | llc -mtriple=x86_64-linux-gnu -o %t.s

declare void @collect()

; CHECK:      Live sets of 'chain':
; CHECK-NEXT:   call @collect: {%object}
define i64 @chain(ptr addrspace(1) %object) gc "statepoint-example" {
  %before = getelementptr i8, ptr addrspace(1) %object, i64 -64
  %field = getelementptr i8, ptr addrspace(1) %before, i64 72
  call void @collect()
  store i64 0, ptr addrspace(1) %field
  %value = load i64, ptr addrspace(1) %before
  ret i64 %value
}

; CHECK-NEXT: Live sets of 'walk':
; CHECK-NEXT:   call @collect: {%array}
; IR-LABEL: @walk(
; IR-NOT: .base
define void @walk(ptr addrspace(1) %array, i1 %again) gc "statepoint-example" {
entry:
  br label %round
round:
  %cursor = phi ptr addrspace(1) [ %array, %entry ], [ %next, %round ]
  call void @collect()
  %next = getelementptr i64, ptr addrspace(1) %cursor, i64 1
  br i1 %again, label %round, label %done
done:
  ret void
}

; CHECK-NEXT: Live sets of 'merged':
; CHECK-NEXT:   call @collect: {%chosen.base}
; IR-LABEL: @merged(
; IR: %either.base = phi ptr addrspace(1) [ %a, %entry ], [ %b, %other ]
; IR: %chosen.base = select i1 %which, ptr addrspace(1) %either.base, ptr addrspace(1) %c
define void @merged(ptr addrspace(1) %a, ptr addrspace(1) %b, ptr addrspace(1) %c, i1 %which) gc "statepoint-example" {
entry:
  %in.a = getelementptr i8, ptr addrspace(1) %a, i64 8
  br i1 %which, label %join, label %other
other:
  %in.b = getelementptr i8, ptr addrspace(1) %b, i64 16
  br label %join
join:
  %either = phi ptr addrspace(1) [ %in.a, %entry ], [ %in.b, %other ]
  %chosen = select i1 %which, ptr addrspace(1) %either, ptr addrspace(1) %c
  call void @collect()
  store i8 0, ptr addrspace(1) %chosen
  ret void
}

; CHECK-NEXT: Live sets of 'plain':
; CHECK-NEXT:   call @collect: {%cast.base}
; IR-LABEL: @plain(
; IR: %cast.base = addrspacecast ptr addrspace(1) %object to ptr
define void @plain(ptr addrspace(1) %object) gc "statepoint-example" {
  %field = getelementptr i8, ptr addrspace(1) %object, i64 8
  %cast = addrspacecast ptr addrspace(1) %field to ptr
  %inside = getelementptr i8, ptr %cast, i64 8
  call void @collect()
  store i8 0, ptr %inside
  ret void
}

; An aggregate or a vector is recorded by its references, and a part that is still undefined becomes null.
; CHECK-NEXT: Live sets of 'packed':
; CHECK-NEXT:   call @collect: {%pair.base}
; IR-LABEL: @packed(
; IR: %pair.base = insertvalue { i64, [2 x ptr addrspace(1)] } zeroinitializer, ptr addrspace(1) %object, 1, 0
; IR: "deopt"(i32 2, ptr addrspace(1) %{{[0-9]+}}, ptr addrspace(1) %{{[0-9]+}})
define void @packed(ptr addrspace(1) %object, ptr %out) gc "statepoint-example" {
  %field = getelementptr i8, ptr addrspace(1) %object, i64 8
  %pair = insertvalue { i64, [2 x ptr addrspace(1)] } poison, ptr addrspace(1) %field, 1, 0
  call void @collect()
  store { i64, [2 x ptr addrspace(1)] } %pair, ptr %out
  ret void
}

; IR-LABEL: @lanes(
; IR: %[[BASES:[0-9]+]] = getelementptr i8, ptr addrspace(1) %object, <2 x i8> zeroinitializer
; IR: %[[FIRST:[0-9]+]] = extractelement <2 x ptr addrspace(1)> %[[BASES]], i64 0
; IR: "deopt"(i32 2, ptr addrspace(1) %[[FIRST]],
define <2 x ptr addrspace(1)> @lanes(ptr addrspace(1) %object) gc "statepoint-example" {
  %fields = getelementptr i64, ptr addrspace(1) %object, <2 x i64> <i64 1, i64 2>
  call void @collect()
  ret <2 x ptr addrspace(1)> %fields
}

; IR-LABEL: @undefined(
; IR: %maybe = phi ptr addrspace(1) [ null, %entry ], [ %field, %other ], [ %itself, %nowhere ]
; IR: "deopt"(i32 1, ptr addrspace(1) %maybe.base)
define ptr addrspace(1) @undefined(ptr addrspace(1) %object, i1 %which) gc "statepoint-example" {
entry:
  br i1 %which, label %join, label %other
other:
  %field = getelementptr i8, ptr addrspace(1) %object, i64 8
  br label %join
nowhere:
  %itself = getelementptr i8, ptr addrspace(1) %itself, i64 8
  br label %join
join:
  %maybe = phi ptr addrspace(1) [ poison, %entry ], [ %field, %other ], [ %itself, %nowhere ]
  call void @collect()
  ret ptr addrspace(1) %maybe
}
