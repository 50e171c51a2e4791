; Two functions that call only each other are dead.
; RUN: opt -passes=globaldce -S < %s | FileCheck %s --implicit-check-not=define

define internal void @ping() {
  call void @pong()
  ret void
}

define internal void @pong() {
  call void @ping()
  ret void
}

; CHECK: define void @exported()
define void @exported() {
  ret void
}
