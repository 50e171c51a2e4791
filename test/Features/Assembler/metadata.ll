; Equal nodes become one unless they are distinct.
; RUN: %roundtrip | FileCheck %s

; CHECK: !all = !{!0, !0, !1, !2}
; CHECK: !0 = !{!"same", i32 1}
; CHECK-NEXT: !1 = distinct !{!"same", i32 1}
; CHECK-NEXT: !2 = distinct !{!2}
!all = !{!10, !20, !30, !40}
!10 = !{!"same", i32 1}
!20 = !{!"same", i32 1}
!30 = distinct !{!"same", i32 1}
!40 = distinct !{!40}
