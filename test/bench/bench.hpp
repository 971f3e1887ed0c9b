#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace bench {

/// The best time of `work`, in seconds, over at least three runs and about `patience` seconds.
template <class Work>
double seconds(Work work, double patience = 0.3) {
  double best = HUGE_VAL;
  double spent = 0;
  for (int run = 0; run < 3 || spent < patience; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    best = std::min(best, elapsed.count());
    spent += elapsed.count();
  }
  return best;
}

/// Keeps the compiler from dropping the computation of `value`.
template <class T>
void keep(const T& value) {
  asm volatile("" : : "r"(&value) : "memory");
}

struct figure {
  std::string name;
  double value;
};

/// Prints Galbe's figure, the peers', and how many times the best peer's is Galbe's; less is
/// better.
inline void compare(const std::string& work, const char* unit, double ours,
                    const std::vector<figure>& peers = {}, double target_ratio = 0) {
  std::printf("%s\n  Galbe %.4g %s", work.c_str(), ours, unit);
  double best = HUGE_VAL;
  for (const figure& peer : peers) {
    std::printf(", %s %.4g", peer.name.c_str(), peer.value);
    best = std::min(best, peer.value);
  }
  if (!peers.empty()) std::printf(": %.3gx", best / ours);
  if (!peers.empty() && target_ratio > 0) {
    std::printf(" (target %gx%s)", target_ratio, best / ours < target_ratio ? ", MISSED" : "");
  }
  std::printf("\n");
  std::fflush(stdout);
}

/// A path under $GALBE_TEST_DATA; empty without it.
inline std::string data_file(const std::string& relative) {
  const char* root = std::getenv("GALBE_TEST_DATA");
  return root != nullptr && *root != 0 ? root + ("/" + relative) : "";
}

}  // namespace bench
