; Functions with the same attributes share a group, in whatever order those are written.
; RUN: %roundtrip | FileCheck %s

; CHECK: declare fastcc noalias ptr @make(i64 noundef) [[GROUP:#[0-9]+]]
; CHECK: declare void @take(ptr byval(i64) align 8, i8 signext) [[GROUP]]
; CHECK: attributes [[GROUP]] = { cold nounwind "origin"="test" }
declare fastcc noalias ptr @make(i64 noundef) nounwind "origin"="test" cold
declare void @take(ptr align 8 byval(i64), i8 signext) cold nounwind "origin"="test"
