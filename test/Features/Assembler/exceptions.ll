; RUN: %roundtrip | FileCheck %s

@kind = external constant ptr
declare void @risky()
declare i32 @personality(...)

; CHECK: define void @careful() personality ptr @personality
; CHECK: invoke void @risky()
; CHECK-NEXT: to label %fine unwind label %caught
; CHECK: landingpad { ptr, i32 }
; CHECK-NEXT: cleanup
; CHECK-NEXT: catch ptr @kind
; CHECK-NEXT: resume { ptr, i32 } %e
define void @careful() personality ptr @personality {
  invoke void @risky() to label %fine unwind label %caught
fine:
  ret void
caught:
  %e = landingpad { ptr, i32 } cleanup catch ptr @kind
  resume { ptr, i32 } %e
}
