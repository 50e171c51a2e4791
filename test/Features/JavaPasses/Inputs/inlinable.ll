define internal i32 @next(i32 %x) {
  %r = add i32 %x, 1
  ret i32 %r
}

define i32 @twice(i32 %x) {
  %slot = alloca i32
  store i32 %x, ptr %slot
  %a = load i32, ptr %slot
  %b = call i32 @next(i32 %a)
  %c = call i32 @next(i32 %b)
  ret i32 %c
}
