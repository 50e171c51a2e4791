; A constant that a pass had left unused, or the address of a block, counted as taking a function's address.
; RUN: opt -passes='dce,print<callsites>' -disable-output %s 2>&1 | FileCheck %s --match-full-lines

; CHECK: Call sites of 'once': 0
define void @once() {
  %unused = add i64 ptrtoint (ptr @once to i64), 1
  ret void
}

; CHECK-NEXT: Call sites of 'jumps': 0
define void @jumps() {
  indirectbr ptr blockaddress(@jumps, %target), [label %target]
target:
  ret void
}

; CHECK-NEXT: Call sites of 'escapes': 0 (address taken)
define i64 @escapes() {
  ret i64 ptrtoint (ptr @escapes to i64)
}
