; RUN: %build-plugin %t.jar %S/Inputs/Doubling.java
; DEFINE: %{opt} = opt -load-pass-plugin=%t.jar %s

define i32 @f(i32 %x) {
  %slot = alloca i32
  store i32 %x, ptr %slot
  %copy = load i32, ptr %slot
  %sum = add i32 %x, %copy
  ret i32 %sum
}

; The pass finds the sum only after mem2reg, and instcombine makes a shift of its product.
; RUN: %{opt} -passes=doubling,mem2reg -S | FileCheck %s --check-prefix=SUM
; RUN: %{opt} -passes=mem2reg,doubling -S | FileCheck %s --check-prefix=PRODUCT
; RUN: %{opt} -mem2reg -doubling -S | FileCheck %s --check-prefix=PRODUCT
; RUN: %{opt} -passes='module(function(mem2reg,doubling,instcombine),globaldce)' -S | FileCheck %s --check-prefix=SHIFT
; RUN: opt -load-pass-plugin %t.jar.classes %s -passes=mem2reg,doubling -S | FileCheck %s --check-prefix=PRODUCT
; SUM: add i32 %x, %x
; PRODUCT: [[R:%.+]] = mul i32 %x, 2
; PRODUCT-NEXT: ret i32 [[R]]
; SHIFT: shl i32 %x, 1

; A statistic in a static field starts from zero in each command.
; RUN: %{opt} -mem2reg -doubling -stats -disable-output 2>&1 | FileCheck %s --check-prefix=STATS
; RUN: %{opt} -mem2reg -doubling -stats -disable-output 2>&1 | FileCheck %s --check-prefix=STATS
; STATS: {{^}}1 doubling - Number of sums doubled

; RUN: %{opt} -mem2reg -doubling -debug-only=doubling -disable-output 2>&1 | FileCheck %s --check-prefix=DEBUG
; RUN: %{opt} -mem2reg -doubling -disable-output 2>&1 | count 0
; DEBUG: doubling sum

; RUN: %{opt} -print-passes | FileCheck %s --check-prefix=LIST
; LIST: Java passes:
; LIST: doubling

; RUN: not %{opt} -load-pass-plugin=%t.jar 2>&1 | FileCheck %s --check-prefix=TWICE
; TWICE: there is already a pass named 'doubling'

; A command that does not load the plug-in does not have it.
; RUN: not opt -passes=doubling %s 2>&1 | FileCheck %s --check-prefix=UNKNOWN
; UNKNOWN: unknown pass name 'doubling'

; A jar that is built again is read again.
; RUN: mkdir -p %t.source
; RUN: sed 's/sum.type(), 2/sum.type(), 7/' %S/Inputs/Doubling.java > %t.source/Doubling.java
; RUN: %build-plugin %t.jar %t.source/Doubling.java
; RUN: %{opt} -passes=mem2reg,doubling -S | FileCheck %s --check-prefix=REBUILT
; REBUILT: mul i32 %x, 7
