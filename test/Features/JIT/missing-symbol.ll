; RUN: not lli %s 2>&1 | FileCheck %s

; CHECK: Symbols not found: [ absent ]
declare i32 @absent()

define i32 @main() {
  %r = call i32 @absent()
  ret i32 %r
}
