#pragma once

#include <optional>

#include "campaign.hpp"
#include "quadratic.hpp"
#include "subspace.hpp"

namespace galbe::simulation {

/// One stage of the search: steps to the minimum of a quadratic model within a radius of the best
/// design, and probes where the model knows least. It learns from every sample of the campaign
/// that lies in its subspace, those of earlier stages included.
class trust_region {
 public:
  trust_region(const problem& task, subspace moves, double radius, campaign& runs,
               std::mt19937_64& random);

  /// Evaluates one batch of `jobs` designs, and adapts the radius.
  void advance(int jobs);

  double radius() const { return radius_; }
  index_t dimension() const { return moves_.dimension(); }

 private:
  struct known_point {
    design place;  ///< in the subspace, from the problem's start
    index_t sample;
  };
  /// Around the best design, in units of the radius.
  struct local_models {
    regression fitted;
    rows changes;  ///< from the best design to each point: the objective's, then the constraints'
    quadratic objective = {};
    std::vector<quadratic> constraints = {};
    rows known_uncertainty = {};

    /// Only a step needs curvature and constraints, and only a probe needs the uncertainty.
    void fit(const evaluation& best, bool for_step);
    rows& uncertainty();
  };
  struct proposal {
    design x;
    design move;
  };

  void remember(index_t sample);
  regression likelier_regression(const rows& points, const design& heights);
  local_models build_models();
  std::vector<quadratic> limits(const local_models& models) const;
  std::optional<proposal> propose(const design& move) const;
  std::optional<proposal> step(const local_models& models, double reach);
  std::optional<proposal> probe(local_models& models);
  void shrink(double evidence);
  void judge(const local_models& models, const proposal& tried, const evaluation& before,
             const evaluation& after);

  const problem& task_;
  subspace moves_;
  double radius_;
  campaign& runs_;
  std::mt19937_64& random_;
  std::vector<known_point> known_;
  design margins_;          ///< how far inside each constraint to aim, for the errors of its model
  index_t opening_probes_;  ///< the most that are still spent on directions never tried
  int probes_due_ = 0;
  std::size_t roughness_ = 0;
  std::size_t challenger_ = 0;
  index_t regressions_ = 0;
};

}  // namespace galbe::simulation
