// Layers of templates that only inlining removes: expressions that differentiate themselves, and folds.
#include <cstdio>
#include <tuple>
#include <utility>

#ifdef SMALL_PROBLEM_SIZE
#define COUNT 100
#else
#define COUNT 300000
#endif

namespace {
constexpr unsigned long MODULUS = 1000003;

template <unsigned long Value> struct Constant {
  static constexpr unsigned long at(unsigned long) { return Value; }
  using Slope = Constant<0>;
};

struct X {
  static constexpr unsigned long at(unsigned long x) { return x % MODULUS; }
  using Slope = Constant<1>;
};

template <class A, class B> struct Sum {
  static constexpr unsigned long at(unsigned long x) { return (A::at(x) + B::at(x)) % MODULUS; }
  using Slope = Sum<typename A::Slope, typename B::Slope>;
};

template <class A, class B> struct Product {
  static constexpr unsigned long at(unsigned long x) { return A::at(x) * B::at(x) % MODULUS; }
  using Slope = Sum<Product<typename A::Slope, B>, Product<A, typename B::Slope>>;
};

template <class Base, int Exponent> constexpr auto power() {
  if constexpr (Exponent == 1)
    return Base{};
  else
    return Product<Base, decltype(power<Base, Exponent - 1>())>{};
}

template <class... Functions> auto totals(unsigned long count) {
  auto total = [count](auto function) {
    unsigned long sum = 0;
    for (unsigned long x = 0; x < count; x++)
      sum += function.at(x);
    return sum;
  };
  return std::tuple{total(Functions{})...};
}
} // namespace

int main() {
  using F = decltype(power<Sum<X, Constant<3>>, 5>());
  static_assert(F::Slope::at(0) == 5 * 81);
  std::apply([](auto... sums) { (std::printf("%lu\n", sums), ...); }, totals<F, F::Slope, F::Slope::Slope>(COUNT));
}
