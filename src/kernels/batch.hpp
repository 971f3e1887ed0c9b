#pragma once

#include <functional>
#include <galbe/domains/bspline/evaluator.hpp>
#include <map>
#include <mutex>

// What the evaluators of curves and of surfaces share.
namespace galbe::kernels {

/// The parameters of a batch are handled this many at a time, so that they stay in the cache.
inline constexpr int chunk_size = 512;

/// Calls `work(first, last)` on parts that cover [0, count), on several threads if the batch's
/// `points` repay them.
void share_out(index_t count, index_t points, int threads,
               const std::function<void(index_t, index_t)>& work);

/// Calls `work(first, size)` on each chunk of [first, last).
template <class Work>
void each_chunk(index_t first, index_t last, Work work) {
  for (; first < last; first += chunk_size)
    work(first, int(std::min<index_t>(chunk_size, last - first)));
}

/// Applies the rule for parameters outside the domain, a chunk at a time.
class admission {
 public:
  admission(bspline::interval<double> domain, bspline::outside rule)
      : domain_(domain), rule_(rule) {}

  /// `u` itself if all of it is inside, and else a copy that lasts until the next call.
  const double* operator()(const double* u, int count);

 private:
  bspline::interval<double> domain_;
  bspline::outside rule_;
  std::vector<double> copy_;
};

/// Writes `count` rational derivatives of orders (order1, order2). `homogeneous(i, j, values)`
/// gives those of the homogeneous spline, whose points have `size` coordinates.
void project_batch(int order1, int order2, index_t size, index_t count, double* out,
                   const std::function<void(int, int, double*)>& homogeneous);

/// Tables for derivatives, each built when first asked for.
template <class Key, class Table>
class table_cache {
 public:
  template <class Build>
  const Table& get(const Key& key, Build build) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    const auto found = tables_.find(key);
    return (found != tables_.end() ? found : tables_.emplace(key, build()).first)->second;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::map<Key, Table> tables_;
};

/// Deals `coordinates` out to `points`, which have their dimension already.
template <class Points>
void unpack(const std::vector<double>& coordinates, Points& points) {
  auto next = coordinates.begin();
  for (linalg::point& point : points) {
    for (double& coordinate : point) coordinate = *next++;
  }
}

}  // namespace galbe::kernels
