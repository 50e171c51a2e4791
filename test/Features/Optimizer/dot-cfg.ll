; RUN: opt -passes=dot-cfg -cfg-dot-filename-prefix=%t -disable-output %s
; RUN: FileCheck %s < %t.fork.dot

; CHECK: digraph "CFG for 'fork' function"
; CHECK: [[ENTRY:Node0x[0-9a-f]+]] {{.*}}label="{entry:
; CHECK-NEXT: [[ENTRY]]:s0 -> [[LEFT:Node0x[0-9a-f]+]]
; CHECK-NEXT: [[ENTRY]]:s1 -> [[RIGHT:Node0x[0-9a-f]+]]
; CHECK-NEXT: [[LEFT]] {{.*}}label="{left:
; CHECK-NEXT: [[RIGHT]] {{.*}}label="{right:
define i32 @fork(i1 %c) {
entry:
  br i1 %c, label %left, label %right
left:
  ret i32 1
right:
  ret i32 2
}
