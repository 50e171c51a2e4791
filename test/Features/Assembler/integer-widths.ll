; RUN: %roundtrip | FileCheck %s

; CHECK: @bit = global i1 true
; CHECK: @odd = global i7 -1
; CHECK: @wide = global i128 -170141183460469231731687303715884105728
@bit = global i1 1
@odd = global i7 127
@wide = global i128 170141183460469231731687303715884105728
