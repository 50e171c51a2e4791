// C and C++ in one program, each calling the other: a bit-parallel pattern matcher over a generated genome.
#include "pattern.h"

#include <cstdio>
#include <string>

#ifdef SMALL_PROBLEM_SIZE
#define LENGTH 5000
#else
#define LENGTH 1000000
#endif

int main() {
  std::string genome;
  for (unsigned seed = 11; genome.size() < LENGTH; genome += "acgt"[seed >> 30])
    seed = seed * 22695477 + 1;
  for (const char *source : {"gattaca", "ta+ta+t", "cg.?.?cgc*tt", "a*c*g*ttttttt", "*oops"}) {
    Pattern pattern;
    if (!compile(&pattern, source)) {
      std::printf("%s is no pattern\n", source);
      continue;
    }
    struct Matches {
      long count, last;
    } matches{};
    auto found = [](void *context, long end) {
      auto &so_far = *static_cast<Matches *>(context);
      so_far = {so_far.count + 1, end};
    };
    scan(&pattern, genome.c_str(), found, &matches);
    std::printf("%s: %ld matches, the last ending at %ld\n", source, matches.count, matches.last);
  }
}
