; A reference is live across a call if some path uses it afterwards. A callee keeps its own arguments alive.
; RUN: opt -passes=statepoints -print-liveset -disable-output %s 2>&1 | FileCheck %s --match-full-lines
; RUN: opt -passes=statepoints %s | llc -mtriple=x86_64-linux-gnu -o %t.s

declare ptr addrspace(1) @allocate()
declare void @use(ptr addrspace(1))
declare i1 @more()

; CHECK:      Live sets of 'straight':
; CHECK-NEXT:   call @allocate: {%kept, %last}
; CHECK-NEXT:   call @use: {%kept, %new}
; CHECK-NEXT:   call @use: {%kept}
define ptr addrspace(1) @straight(ptr addrspace(1) %kept, ptr addrspace(1) %last, ptr addrspace(1) %unused, ptr %plain) gc "statepoint-example" {
  %new = call ptr addrspace(1) @allocate()
  call void @use(ptr addrspace(1) %last)
  call void @use(ptr addrspace(1) %new)
  store i8 0, ptr %plain
  ret ptr addrspace(1) %kept
}

; A phi uses each value only on its own edge.
; CHECK-NEXT: Live sets of 'branches':
; CHECK-NEXT:   call @more: {%a, %b}
; CHECK-NEXT:   call @more: {%a}
; CHECK-NEXT:   call @more: {%b}
; CHECK-NEXT:   call @more: {%either}
define ptr addrspace(1) @branches(ptr addrspace(1) %a, ptr addrspace(1) %b) gc "statepoint-example" {
  %which = call i1 @more()
  br i1 %which, label %left, label %right
left:
  call i1 @more()
  br label %join
right:
  call i1 @more()
  br label %join
join:
  %either = phi ptr addrspace(1) [ %a, %left ], [ %b, %right ]
  call i1 @more()
  ret ptr addrspace(1) %either
}

; What the next round uses is live at the end of this one, but a call's own result of the last round is not.
; CHECK-NEXT: Live sets of 'loop':
; CHECK-NEXT:   call @use: {%always}
; CHECK-NEXT:   call @allocate: {%always}
; CHECK-NEXT:   call @more: {%always, %next}
define void @loop(ptr addrspace(1) %always) gc "statepoint-example" {
entry:
  br label %round
round:
  %current = phi ptr addrspace(1) [ null, %entry ], [ %next, %round ]
  store ptr addrspace(1) %current, ptr addrspace(1) %always
  call void @use(ptr addrspace(1) %current)
  %next = call ptr addrspace(1) @allocate()
  %again = call i1 @more()
  br i1 %again, label %round, label %done
done:
  ret void
}

; CHECK-NEXT: Live sets of 'unnamed':
; CHECK-NEXT:   call @allocate: {%0}
; CHECK-NEXT:   call %1: {%0, %3}
; CHECK-NOT:  {{.+}}
define void @unnamed(ptr addrspace(1), ptr) gc "statepoint-example" {
  %3 = call ptr addrspace(1) @allocate()
  call void %1()
  store ptr addrspace(1) %3, ptr addrspace(1) %0
  ret void
}

define void @unmarked(ptr addrspace(1) %a) {
  call i1 @more()
  call void @use(ptr addrspace(1) %a)
  ret void
}
