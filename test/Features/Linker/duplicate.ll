; RUN: not llvm-link %s %s -o /dev/null 2>&1 | FileCheck %s

; CHECK: error: Linking globals named 'only': symbol multiply defined!
@only = global i8 1
