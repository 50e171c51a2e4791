; opt complained of -debug-pass before it had read its input, which hid the error in the input.
; RUN: not opt -debug-pass=Structure %s 2>&1 | FileCheck %s --implicit-check-not='new PM'

; CHECK: :[[@LINE+1]]:1: error: expected top-level entity
nonsense
