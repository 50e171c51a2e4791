// Calls between the translated half of this file and the half that the C compiler builds itself.
// RUN: clang -O2 -emit-llvm -c -DTRANSLATED %s -o %t.bc && llc -march=c %t.bc -o %t.c
// RUN: sh %S/Inputs/run.sh %t.c %s | FileCheck %s

#include <complex.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct { long a, b; } Pair;
typedef struct { float x, y, z; } Floats;
typedef struct { char c; double d; } Mixed;
typedef struct { _Alignas(32) char text[40]; } Large;
typedef struct { float x; } Single;

// The pair no longer fits the registers, so it is passed byval although it is small.
Pair crowded(int a, int b, int c, int d, int e, Pair p, int f);
Floats floats(Floats v, Mixed m);
Large large(int n, Large l);
long double complex twice(long double complex z);
int narrow(signed char c, unsigned short s, _Bool b, __int128 wide);
double sum(int count, ...);
float single(int count, ...);

#ifdef TRANSLATED

Pair crowded(int a, int b, int c, int d, int e, Pair p, int f) { return (Pair){p.a + a + b + c, p.b + d + e + f}; }

Large large(int n, Large l) {
  l.text[0] += n;
  return l;
}

double sum(int count, ...) {
  va_list list, copy;
  va_start(list, count);
  va_copy(copy, list);
  double total = va_arg(copy, double);
  while (count--) total += va_arg(list, double);
  total += va_arg(list, long double) + va_arg(list, Pair).b;
  va_end(copy);
  va_end(list);
  return total;
}

void call_out(void) {
  Floats v = floats((Floats){1, 2, 3}, (Mixed){4, 0.5});
  long double complex z = twice(1.5L + 2.0iL);
  printf("%g %g %g, %Lg %Lg, %d, %g\n", v.x, v.y, v.z, creall(z), cimagl(z), narrow(-3, 65535, 1, (__int128)7 << 64),
         single(1, (Single){2.5f}));
}

#else

Floats floats(Floats v, Mixed m) { return (Floats){v.z, v.y + m.c, v.x + m.d}; }
long double complex twice(long double complex z) { return z + z; }
int narrow(signed char c, unsigned short s, _Bool b, __int128 wide) { return c + s + b + (int)(wide >> 64); }

float single(int count, ...) {
  va_list list;
  va_start(list, count);
  Single s = va_arg(list, Single);
  va_end(list);
  return s.x;
}

void call_out(void);

int main(void) {
  // CHECK: 106 215
  Pair p = crowded(1, 2, 3, 4, 5, (Pair){100, 200}, 6);
  printf("%ld %ld\n", p.a, p.b);
  // CHECK-NEXT: cat bat
  Large original = {"bat"}, changed = large(1, original);
  printf("%s %s\n", changed.text, original.text);
  // CHECK-NEXT: 1056.5
  printf("%g\n", sum(10, 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 0.5L, (Pair){0, 1000}));
  // CHECK-NEXT: 3 6 1.5, 3 4, 65540, 2.5
  call_out();
}

#endif
