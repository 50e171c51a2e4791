; RUN: %roundtrip | FileCheck %s

; CHECK-LABEL: @lock(
; CHECK-NEXT: cmpxchg weak ptr %p, i32 0, i32 1 acq_rel monotonic, align 4
; CHECK-NEXT: atomicrmw umax ptr %p, i32 3 syncscope("singlethread") seq_cst, align 4
; CHECK-NEXT: fence release
; CHECK-NEXT: store atomic volatile i32 0, ptr %p unordered, align 4
define void @lock(ptr %p) {
  %pair = cmpxchg weak ptr %p, i32 0, i32 1 acq_rel monotonic
  %old = atomicrmw umax ptr %p, i32 3 syncscope("singlethread") seq_cst
  fence release
  store atomic volatile i32 0, ptr %p unordered, align 4
  ret void
}
