// C++ threads: results and an exception cross from one thread to another, and thread-local objects are destroyed.
#include <atomic>
#include <cstdio>
#include <future>
#include <stdexcept>
#include <thread>
#include <vector>

namespace {
std::atomic<int> destroyed;

struct Tally {
  long points = 0;
  ~Tally() { destroyed++; }
};

thread_local Tally tally;

long lattice_points(long radius) {
  if (radius < 0)
    throw std::domain_error("negative radius");
  for (long x = -radius; x <= radius; x++)
    for (long y = -radius; y <= radius; y++)
      tally.points += x * x + y * y <= radius * radius;
  return tally.points;
}
} // namespace

int main() {
  std::vector<std::thread> threads;
  std::vector<std::future<long>> answers;
  for (long radius : {10, 1000, -1, 1500}) {
    std::packaged_task<long(long)> task(lattice_points);
    answers.push_back(task.get_future());
    threads.emplace_back(std::move(task), radius);
  }
  for (auto &thread : threads)
    thread.join();
  for (auto &answer : answers) {
    try {
      std::printf("%ld points\n", answer.get());
    } catch (const std::domain_error &error) {
      std::puts(error.what());
    }
  }
  std::printf("at least three tallies destroyed: %s\n", destroyed >= 3 ? "yes" : "no");
}
