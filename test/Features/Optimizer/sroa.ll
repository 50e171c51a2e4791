; RUN: opt -passes=sroa -S %s | FileCheck %s
; RUN: opt -scalarrepl -S %s | FileCheck %s

; CHECK-LABEL: @second(
; CHECK-NEXT: ret i32 %b
define i32 @second(i32 %a, i32 %b) {
  %pair = alloca { i32, i32 }
  %tail = getelementptr { i32, i32 }, ptr %pair, i32 0, i32 1
  store i32 %a, ptr %pair
  store i32 %b, ptr %tail
  %r = load i32, ptr %tail
  ret i32 %r
}
