#!/usr/bin/env python3
"""Times typed Kaleidoscope against the same work in C, both at -O2 on the bundled LLVM, and prints the ratios.

The two take turns, their outputs must agree, and the figure is the least processor time of each.
The trees need Debian's libgc-dev, and the memory figure needs GNU time.
"""

from __future__ import annotations

import argparse
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

RUNLINE = Path(__file__).resolve().parents[2] / "runline"
HEADERS = "#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\n"


@dataclass
class Work:
    typed: str
    c: str
    library: str = "-lm"


ALL = {
    "trees": Work(
        """
        class Tree { left: Tree?; right: Tree?; }
        def build(depth: int) -> Tree {
          if depth == 0 { return Tree(nil, nil); }
          return Tree(build(depth - 1), build(depth - 1));
        }
        def count(tree: Tree?) -> int {
          if tree is nil { return 0; }
          return 1 + count(tree.left) + count(tree.right);
        }
        def main() {
          var nodes = 0;
          for round in 0..3000 { nodes += count(build(14)); }
          print(nodes);
        }""",
        """
        #include <gc.h>
        typedef struct Tree { struct Tree *left, *right; } Tree;
        static Tree *build(long depth) {
          Tree *left = depth ? build(depth - 1) : NULL, *right = depth ? build(depth - 1) : NULL;
          Tree *tree = GC_MALLOC(sizeof *tree);
          *tree = (Tree){left, right};
          return tree;
        }
        static long count(Tree *tree) { return tree ? 1 + count(tree->left) + count(tree->right) : 0; }
        int main(void) {
          GC_INIT();
          long nodes = 0;
          for (long round = 0; round < 3000; round++) nodes += count(build(14));
          printf("%ld\\n", nodes);
        }""",
        "-lgc",
    ),
    "collatz": Work(
        """
        def main() {
          var steps = 0;
          for start in 1..1500000 {
            var n = start;
            while n != 1 { if n % 2 == 0 { n = n // 2; } else { n = 3 * n + 1; } steps += 1; }
          }
          print(steps);
        }""",
        """
        int main(void) {
          long steps = 0;
          for (long start = 1; start < 1500000; start++)
            for (long n = start; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
          printf("%ld\\n", steps);
        }""",
    ),
    "modulus": Work(
        """
        def main() {
          var hash = 1;
          for i in 0..80000000 { hash = (hash * 31 + i % 7) % 1000000007; }
          print(hash);
        }""",
        """
        int main(void) {
          long hash = 1;
          for (long i = 0; i < 80000000; i++) hash = (hash * 31 + i % 7) % 1000000007;
          printf("%ld\\n", hash);
        }""",
    ),
    "gcd": Work(
        """
        def gcd(a: int, b: int) -> int { while b != 0 { var rest = a % b; a = b; b = rest; } return a; }
        def main() {
          var sum = 0;
          for a in 1..3000 { for b in 1..3000 { sum += gcd(a, b); } }
          print(sum);
        }""",
        """
        static long gcd(long a, long b) { while (b != 0) { long rest = a % b; a = b; b = rest; } return a; }
        int main(void) {
          long sum = 0;
          for (long a = 1; a < 3000; a++) for (long b = 1; b < 3000; b++) sum += gcd(a, b);
          printf("%ld\\n", sum);
        }""",
    ),
    "fibonacci": Work(
        """
        def fib(n: int) -> int { if n < 2 { return n; } return fib(n - 1) + fib(n - 2); }
        def main() { print(fib(41)); }""",
        """
        static long fib(long n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
        int main(void) { printf("%ld\\n", fib(41)); }""",
    ),
    "sieve": Work(
        """
        def main() {
          var primes = 0;
          var n = 500000;
          var crossed = array[bool](n);
          for round in 0..200 {
            for i in 0..n { crossed[i] = false; }
            for i in 2..n {
              if crossed[i] { continue; }
              primes += 1;
              var j = i * i;
              while j < n { crossed[j] = true; j += i; }
            }
          }
          print(primes);
        }""",
        """
        int main(void) {
          long primes = 0, n = 500000;
          char *crossed = calloc(n, 1);
          for (long round = 0; round < 200; round++) {
            for (long i = 0; i < n; i++) crossed[i] = 0;
            for (long i = 2; i < n; i++) {
              if (crossed[i]) continue;
              primes++;
              for (long j = i * i; j < n; j += i) crossed[j] = 1;
            }
          }
          printf("%ld\\n", primes);
        }""",
    ),
    "matrices": Work(
        """
        def multiply(a: array[float], b: array[float], c: array[float], n: int) {
          for i in 0..n { for k in 0..n {
            var factor = a[i * n + k];
            for j in 0..n { c[i * n + j] += factor * b[k * n + j]; }
          } }
        }
        def main() {
          var sum = 0.0;
          for n in 100..240 {
            var a = array[float](n * n);
            var c = array[float](n * n);
            var d = array[float](n * n);
            for i in 0..n * n { a[i] = i % 5; }
            multiply(a, a, c, n);
            multiply(c, a, d, n);
            sum += d[n];
          }
          print(int(sum));
        }""",
        """
        void multiply(double *a, double *b, double *c, long n) {
          for (long i = 0; i < n; i++) for (long k = 0; k < n; k++) {
            double factor = a[i * n + k];
            for (long j = 0; j < n; j++) c[i * n + j] += factor * b[k * n + j];
          }
        }
        int main(void) {
          double sum = 0;
          for (long n = 100; n < 240; n++) {
            double *a = calloc(n * n, 8), *c = calloc(n * n, 8), *d = calloc(n * n, 8);
            for (long i = 0; i < n * n; i++) a[i] = i % 5;
            multiply(a, a, c, n);
            multiply(c, a, d, n);
            sum += d[n];
            free(a), free(c), free(d);
          }
          printf("%ld\\n", (long)sum);
        }""",
    ),
    "stencil": Work(
        """
        class Rod {
          heat: array[float];
          next: array[float];
          size: int;
          def step(self) {
            for i in 1..self.size - 1 { self.next[i] = (self.heat[i - 1] + self.heat[i] + self.heat[i + 1]) * 0.33; }
            for i in 0..self.size { self.heat[i] = self.next[i] + 1.0; }
          }
        }
        def main() {
          var sum = 0.0;
          for size in 1000..1400 {
            var rod = Rod(array[float](size), array[float](size), size);
            for round in 0..1000 { rod.step(); }
            sum += rod.heat[size // 2];
          }
          print(int(sum));
        }""",
        """
        typedef struct { double *heat, *next; long size; } Rod;
        static void step(Rod *r) {
          for (long i = 1; i < r->size - 1; i++) r->next[i] = (r->heat[i - 1] + r->heat[i] + r->heat[i + 1]) * 0.33;
          for (long i = 0; i < r->size; i++) r->heat[i] = r->next[i] + 1.0;
        }
        int main(void) {
          double sum = 0;
          for (long size = 1000; size < 1400; size++) {
            Rod rod = {calloc(size, 8), calloc(size, 8), size};
            for (long round = 0; round < 1000; round++) step(&rod);
            sum += rod.heat[size / 2];
          }
          printf("%ld\\n", (long)sum);
        }""",
    ),
    "sorting": Work(
        """
        def sort(items: array[int]) {
          for i in 1..len(items) {
            var item = items[i];
            var j = i;
            while j > 0 and items[j - 1] > item { items[j] = items[j - 1]; j -= 1; }
            items[j] = item;
          }
        }
        def main() {
          var items = array[int](60000);
          for i in 0..len(items) { items[i] = i * 7919 % 60013; }
          sort(items);
          print(items[30000]);
        }""",
        """
        static void sort(long *items, long n) {
          for (long i = 1; i < n; i++) {
            long item = items[i], j = i;
            for (; j > 0 && items[j - 1] > item; j--) items[j] = items[j - 1];
            items[j] = item;
          }
        }
        int main(void) {
          long *items = calloc(60000, 8);
          for (long i = 0; i < 60000; i++) items[i] = i * 7919 % 60013;
          sort(items, 60000);
          printf("%ld\\n", items[30000]);
        }""",
    ),
    "mandelbrot": Work(
        """
        record Complex {
          re: float;
          im: float;
          def __add__(self, z: Complex) -> Complex { return Complex(self.re + z.re, self.im + z.im); }
          def square(self) -> Complex { return Complex(self.re * self.re - self.im * self.im, 2 * self.re * self.im); }
        }
        def main() {
          var rounds = 0;
          for y in 0..1000 { for x in 0..1000 {
            var c = Complex(x / 400 - 2, y / 400 - 1.25);
            var z = c;
            for i in 0..400 { if z.re * z.re + z.im * z.im > 4 { break; } z = z.square() + c; rounds += 1; }
          } }
          print(rounds);
        }""",
        """
        int main(void) {
          long rounds = 0;
          for (long y = 0; y < 1000; y++) for (long x = 0; x < 1000; x++) {
            double cre = x / 400.0 - 2, cim = y / 400.0 - 1.25, re = cre, im = cim;
            for (long i = 0; i < 400 && re * re + im * im <= 4; i++, rounds++) {
              double next = re * re - im * im + cre;
              im = 2 * re * im + cim;
              re = next;
            }
          }
          printf("%ld\\n", rounds);
        }""",
    ),
    "series": Work(
        """
        def main() {
          var sum = 0.0;
          for i in 1..120000000 { sum += 1.0 / sqrt(float(i)); }
          print(int(sum));
        }""",
        """
        int main(void) {
          double sum = 0;
          for (long i = 1; i < 120000000; i++) sum += 1.0 / sqrt(i);
          printf("%ld\\n", (long)sum);
        }""",
    ),
}


@dataclass
class Timing:
    seconds: float
    peak_megabytes: float
    output: str


def run(command: list[str | Path]) -> subprocess.CompletedProcess[str]:
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stderr[-2000:]}")
    return result


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(program: Path) -> Timing:
    start = processor_time()
    # The peak of a child of ours would include Python's own memory.
    result = run(["/usr/bin/time", "-f", "%M", program])
    return Timing(processor_time() - start, int(result.stderr.split()[-1]) / 1024, result.stdout)


def compare(name: str, work: Work, rounds: int, scratch: Path) -> None:
    ours, peer = scratch / "typed", scratch / "c"
    ours.with_suffix(".tkal").write_text(work.typed)
    peer.with_suffix(".c").write_text(HEADERS + work.c)
    run([RUNLINE, "tool", "kal", "-O2", ours.with_suffix(".tkal"), "-o", ours])
    run([RUNLINE, "tool", "clang", "-O2", peer.with_suffix(".c"), work.library, "-o", peer])
    turns = [(timed(ours), timed(peer)) for _ in range(rounds)]
    if len(outputs := {timing.output for turn in turns for timing in turn}) > 1:
        sys.exit(f"{name}: the outputs differ: {sorted(outputs)}")
    own, other = (min(turn[side].seconds for turn in turns) for side in (0, 1))
    peak = max(turn[0].peak_megabytes for turn in turns)
    print(f"| {name} | {own:.3f} | {other:.3f} | {own / other:.2f} | {peak:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="*", help=f"any of: {', '.join(ALL)} (default: all)")
    parser.add_argument("--rounds", type=int, default=5, help="turns to take the least time of")
    options = parser.parse_args()
    if unknown := set(options.work) - set(ALL):
        parser.error(f"no work named {', '.join(sorted(unknown))}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    print("| work | typed, s | C, s | ratio | typed, MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.work or ALL:
            compare(name, ALL[name], options.rounds, Path(scratch))


if __name__ == "__main__":
    main()
