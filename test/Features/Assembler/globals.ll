; RUN: %roundtrip | FileCheck %s

; CHECK: $group = comdat largest
; CHECK: @each = internal thread_local(initialexec) global i32 0, align 16
; CHECK: @placed = weak_odr hidden addrspace(3) constant i8 1, section "table", comdat($group)
; CHECK: @"two words" = private unnamed_addr constant [3 x i8] c"\22\FF\00"
; CHECK: @other = alias i32, ptr @each
$group = comdat largest
@each = internal thread_local(initialexec) global i32 0, align 16
@placed = weak_odr hidden addrspace(3) constant i8 1, section "table", comdat($group)
@"two\20words" = private unnamed_addr constant [3 x i8] [i8 34, i8 255, i8 0]
@other = alias i32, ptr @each
