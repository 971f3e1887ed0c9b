#pragma once

#include <galbe/modules/optim/gauss_newton.hpp>

namespace galbe::OPTIM {

/// Slides the root `here` along the other roots until it is nearest to `anchor`. Each move follows
/// the tangent space, with Barzilai and Borwein's length, and is then brought back to a sum of
/// squares of at most `allowed`. `here` is a root whenever `f` is called, so `f` may throw.
template <class F, class C>
void least_move(F& f, const box<C>& region, residual_point<C>& here, const std::vector<C>& anchor,
                const C& allowed) {
  const std::vector<C> zeros(here.residuals.size(), C(0));
  const C small = C(1) / C(1'000'000);
  std::vector<C> last_x, last_pull;
  for (int iteration = 0, idle = 0; iteration < 300 && idle < 3; ++iteration) {
    std::vector<C> pull = POINT::difference(anchor, here.x);
    const C distance = POINT::norm(pull);
    const linear_model<C> model(f.jacobian(here.x, here.residuals), length(here.x));
    if (model.scale() > 0) {
      POINT::subtract(pull, pull,
                      model.solve(small * small * model.scale(), product(model.rows(), pull)));
    }
    if (POINT::norm(pull) <= small * distance) return;

    C share(1);
    if (iteration > 0) {
      const std::vector<C> step = POINT::difference(here.x, last_x);
      const C bend = POINT::dot(step, POINT::difference(last_pull, pull));
      if (bend > 0) share = std::min(C(POINT::dot(step, step) / bend), C(8));
    }
    last_x = here.x;
    last_pull = pull;
    for (;; share /= C(3)) {
      if (share * POINT::norm(pull) <= small * small * distance || share < small) return;
      residual_point<C> trial{region.moved(here.x, share, pull), {}};
      trial.residuals = f.residuals(trial.x);
      gauss_newton(f, region, trial, zeros, {allowed * small, C(1) / C(10), 20});
      const C reached = POINT::distance(trial.x, anchor);
      if (!(POINT::dot(trial.residuals, trial.residuals) <= allowed && reached < distance))
        continue;
      idle = improves(reached, distance, C(small / C(10000))) ? 0 : idle + 1;
      here = std::move(trial);
      break;
    }
  }
}

}  // namespace galbe::OPTIM
