; RUN: %roundtrip | FileCheck %s

; CHECK: switch i8 %n, label %computed [
; CHECK-NEXT: i8 -1, label %done
; CHECK-NEXT: ]
; CHECK: indirectbr ptr blockaddress(@jump, %done), [label %done]
define void @jump(i8 %n) {
  switch i8 %n, label %computed [ i8 255, label %done ]
computed:
  indirectbr ptr blockaddress(@jump, %done), [label %done]
done:
  ret void
}
