#pragma once

#include <cmath>
#include <cstring>
#include <galbe/domains/simulation/problem.hpp>
#include <galbe/modules/point/metric.hpp>
#include <random>

namespace galbe::simulation {

/// A dense matrix, as its rows.
using rows = std::vector<design>;

using POINT::add_scaled;
using POINT::difference;
using POINT::norm;

// The searches spend their time in the next few functions. A product is always taken as four
// interleaved sums, so it is rounded alike on every processor and however many are taken at once.

using two_doubles = double __attribute__((vector_size(16)));
using four_doubles = double __attribute__((vector_size(32)));

/// Takes the products of `a` with `others`, from `done` towards `count`, in groups of `Group`.
/// Returns how far whole groups go.
template <class Lanes, std::size_t Group>
[[gnu::always_inline]] inline std::size_t grouped_inners(const design& a, const design* others,
                                                         std::size_t done, std::size_t count,
                                                         double* out) {
  constexpr std::size_t lanes = sizeof(Lanes) / sizeof(double), parts = 4 / lanes;
  const std::size_t whole = a.size() - a.size() % 4;
  for (; done + Group <= count; done += Group) {
    std::array<Lanes, Group * parts> sums{};
    for (std::size_t i = 0; i < whole; i += 4) {
#pragma GCC unroll 8
      for (std::size_t k = 0; k < Group * parts; ++k) {
        Lanes left, right;
        std::memcpy(&left, &a[i + k % parts * lanes], sizeof left);
        std::memcpy(&right, &others[done + k / parts][i + k % parts * lanes], sizeof right);
        sums[k] += left * right;
      }
    }
#pragma GCC unroll 8
    for (std::size_t n = 0; n < Group; ++n) {
      const auto sum = [&](std::size_t k) { return sums[n * parts + k / lanes][k % lanes]; };
      double first = sum(0);
      for (std::size_t i = whole; i < a.size(); ++i) first += a[i] * others[done + n][i];
      out[done + n] = (first + sum(1)) + (sum(2) + sum(3));
    }
  }
  return done;
}

#ifdef __x86_64__
[[gnu::target("avx")]] inline void inners_by_avx(const design& a, const design* others,
                                                 std::size_t count, double* out) {
  const std::size_t done = grouped_inners<four_doubles, 8>(a, others, 0, count, out);
  grouped_inners<four_doubles, 1>(a, others, done, count, out);
}
#endif

/// The products of `a` with `count` vectors, over the entries of `a`; the others may be longer.
inline void inners(const design& a, const design* others, std::size_t count, double* out) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx")) return inners_by_avx(a, others, count, out);
#endif
  const std::size_t done = grouped_inners<two_doubles, 4>(a, others, 0, count, out);
  grouped_inners<two_doubles, 1>(a, others, done, count, out);
}

inline double inner(const design& a, const design& b) {
  double sum = 0;
  grouped_inners<two_doubles, 1>(a, &b, 0, 1, &sum);
  return sum;
}

/// `sum` += `factor` `a`, over the entries of `a`; `sum` may be longer.
inline void add_scaled(design& sum, double factor, const design& a) {
  double* out = sum.data();
  const double* in = a.data();
  const std::size_t size = a.size();
  for (std::size_t i = 0; i + 2 <= size; i += 2) {
    const two_doubles next =
        two_doubles{out[i], out[i + 1]} + two_doubles{in[i], in[i + 1]} * factor;
    std::memcpy(out + i, &next, sizeof next);
  }
  if (size % 2 != 0) sum[size - 1] += a.back() * factor;
}

inline design scaled(double factor, design a) {
  for (double& entry : a) entry *= factor;
  return a;
}

inline design product(const rows& matrix, const design& a) {
  design result(matrix.size());
  inners(a, matrix.data(), matrix.size(), result.data());
  return result;
}

/// A unit vector. The standard's distributions differ from one library to the next; this does not.
inline design random_direction(std::mt19937_64& random, index_t size) {
  design direction(size);
  for (double& entry : direction) entry = (static_cast<double>(random() >> 12) + 0.5) * 0x1p-51 - 1;
  return scaled(1 / norm(direction), direction);
}

}  // namespace galbe::simulation
