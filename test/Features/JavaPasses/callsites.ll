; RUN: opt -passes=callsites -stats -disable-output %s 2>&1 | FileCheck %s
; CHECK:      7 callsites - Number of call sites
; CHECK-NEXT: 1 callsites - Number of calls to defined functions
; CHECK-NEXT: 3 callsites - Number of calls to external functions
; CHECK-NEXT: 1 callsites - Number of calls to intrinsics
; CHECK-NEXT: 1 callsites - Number of indirect calls
; CHECK-NEXT: 1 callsites - Number of inline assembly calls
; CHECK-NEXT: 1 callsites - Number of self-recursive calls

; RUN: opt -passes='print<callsites>' -disable-output %s 2>&1 | FileCheck %s --check-prefix=LIST --match-full-lines
; LIST:      Call sites of 'take': 3
; LIST-NEXT:   2 in 'busy'
; LIST-NEXT:   1 in 'guarded'
; LIST-NEXT: Call sites of 'busy': 1 (address taken)
; LIST-NEXT:   1 in 'busy'
; LIST-NEXT: Call sites of 'guarded': 0

declare void @take(ptr)

define void @busy(ptr %f) {
  call void @take(ptr null)
  call void @take(ptr @busy)
  call void @busy(ptr %f)
  call void %f()
  call void asm "", ""()
  call void @llvm.donothing()
  ret void
}

define void @guarded() personality ptr @personality {
  invoke void @take(ptr null) to label %done unwind label %failed
failed:
  %e = landingpad { ptr, i32 } cleanup
  resume { ptr, i32 } %e
done:
  ret void
}

declare i32 @personality(...)
