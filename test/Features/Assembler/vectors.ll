; RUN: %roundtrip | FileCheck %s

; CHECK: shufflevector <4 x i32> %v, <4 x i32> poison, <2 x i32> <i32 3, i32 poison>
; CHECK-NEXT: add <2 x i32> %pair, splat (i32 5)
define <2 x i32> @fixed(<4 x i32> %v) {
  %pair = shufflevector <4 x i32> %v, <4 x i32> poison, <2 x i32> <i32 3, i32 poison>
  %r = add <2 x i32> %pair, <i32 5, i32 5>
  ret <2 x i32> %r
}

; CHECK: extractelement <vscale x 2 x double> %v, i64 1
define double @scalable(<vscale x 2 x double> %v) {
  %r = extractelement <vscale x 2 x double> %v, i64 1
  ret double %r
}
