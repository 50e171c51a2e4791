; The start of every module that kal makes. What a program does not use is erased in one sweep, so each function here
; comes before those that it calls.

@kal.number = private constant [4 x i8] c"%f\0A\00"
@kal.answer = private constant [17 x i8] c"Evaluated to %f\0A\00"
@kal.complaint = private constant [27 x i8] c"cannot write to the output\00"
@kal.floor = internal global ptr null
@kal.escape = internal global [512 x i8] zeroinitializer, align 16

; Inlined into a long run of calls, the branches of these two would keep the optimizer busy for minutes.
define internal double @printd(double %x) noinline {
  %written = call i32 (ptr, ...) @printf(ptr @kal.number, double %x)
  call void @kal.check(i32 %written)
  ret double 0.0
}

define internal double @putchard(double %x) noinline {
  %code = call i32 @llvm.fptosi.sat.i32.f64(double %x)
  %written = call i32 @putchar(i32 %code)
  call void @kal.check(i32 %written)
  ret double 0.0
}

; Evaluates an expression for the REPL, with 32 MB of stack.
define internal i32 @kal.interact(ptr %expression) noinline optnone {
  %here = alloca i8
  %floor = getelementptr i8, ptr %here, i64 -33554432
  store ptr %floor, ptr @kal.floor
  %jumped = call i32 @_setjmp(ptr @kal.escape) returns_twice
  %overflowed = icmp ne i32 %jumped, 0
  br i1 %overflowed, label %done, label %evaluate
evaluate:
  %value = call double %expression()
  %written = call i32 (ptr, ...) @printf(ptr @kal.answer, double %value)
  call void @kal.check(i32 %written)
  br label %done
done:
  call void @kal.flush()
  ret i32 %jumped
}

; In the REPL every function calls this first, so that runaway recursion does not end the session.
define internal void @kal.guard() noinline optnone {
  %here = alloca i8
  %floor = load ptr, ptr @kal.floor
  %overflowed = icmp ult ptr %here, %floor
  br i1 %overflowed, label %escape, label %done
escape:
  call void @_longjmp(ptr @kal.escape, i32 1)
  unreachable
done:
  ret void
}

define internal void @kal.flush() {
  %result = call i32 @fflush(ptr null)
  call void @kal.check(i32 %result)
  ret void
}

; A JVM ignores SIGPIPE, so without this a printing loop would outlive its reader. A closed pipe needs no message.
define internal void @kal.check(i32 %result) {
  %failed = icmp slt i32 %result, 0
  br i1 %failed, label %failure, label %done
failure:
  %errno = call ptr @__errno_location()
  %cause = load i32, ptr %errno
  %closed = icmp eq i32 %cause, 32
  br i1 %closed, label %exit, label %complain
complain:
  call void @perror(ptr @kal.complaint)
  br label %exit
exit:
  call void @_exit(i32 74)
  unreachable
done:
  ret void
}

declare i32 @llvm.fptosi.sat.i32.f64(double)
declare i32 @printf(ptr, ...)
declare i32 @putchar(i32)
declare i32 @fflush(ptr)
declare void @perror(ptr)
declare ptr @__errno_location()
declare void @_exit(i32)
declare i32 @_setjmp(ptr) returns_twice
declare void @_longjmp(ptr, i32)
