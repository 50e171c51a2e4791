; What no C front end writes: integers of odd widths, vector shuffles, and a loop with phis that swap.

@format = private constant [24 x i8] c"%lld %d %lld lanes %d\0A\00\00"

declare i32 @printf(ptr, ...)
declare i32 @llvm.vector.reduce.xor.v4i32(<4 x i32>)

define internal { i64, i17 } @fibonacci(i32 %count) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %a = phi i93 [ 0, %entry ], [ %b, %loop ]
  %b = phi i93 [ 1, %entry ], [ %sum, %loop ]
  %sum = add i93 %a, %b
  %i.next = add i32 %i, 1
  %more = icmp ult i32 %i.next, %count
  br i1 %more, label %loop, label %done
done:
  %shifted = ashr i93 %b, 40
  %high = trunc i93 %shifted to i64
  %low = trunc i93 %b to i17
  %first = insertvalue { i64, i17 } poison, i64 %high, 0
  %both = insertvalue { i64, i17 } %first, i17 %low, 1
  ret { i64, i17 } %both
}

define internal i32 @stir(i32 %count) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %lanes = phi <4 x i32> [ <i32 1, i32 2, i32 3, i32 4>, %entry ], [ %mixed, %loop ]
  %turned = shufflevector <4 x i32> %lanes, <4 x i32> poison, <4 x i32> <i32 1, i32 2, i32 3, i32 0>
  %scaled = mul <4 x i32> %turned, <i32 3, i32 5, i32 7, i32 11>
  %mixed = add <4 x i32> %scaled, <i32 1, i32 0, i32 0, i32 0>
  %i.next = add i32 %i, 1
  %more = icmp ult i32 %i.next, %count
  br i1 %more, label %loop, label %done
done:
  %folded = call i32 @llvm.vector.reduce.xor.v4i32(<4 x i32> %mixed)
  ret i32 %folded
}

define i32 @main(i32 %argc, ptr %argv) {
  %count = mul i32 %argc, 3000000
  %pair = call { i64, i17 } @fibonacci(i32 %count)
  %high = extractvalue { i64, i17 } %pair, 0
  %low = extractvalue { i64, i17 } %pair, 1
  %signed = sext i17 %low to i32
  %unsigned = zext i17 %low to i64
  %lanes = call i32 @stir(i32 %count)
  call i32 (ptr, ...) @printf(ptr @format, i64 %high, i32 %signed, i64 %unsigned, i32 %lanes)
  ret i32 0
}
