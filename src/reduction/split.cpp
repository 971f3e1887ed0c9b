// The split method: each piece of the input is subdivided until its parts reduce within the goal.
#include <galbe/domains/gsl/least_squares.hpp>
#include <galbe/modules/bezier/conversion.hpp>
#include <galbe/modules/bezier/reduce.hpp>

#include "gauge.hpp"
#include "separation.hpp"
#include "trial.hpp"

namespace galbe::bspline::reducing {
namespace {

/// Where the pieces of the result meet: at every joint of the input, and wherever
/// `crowding(first, last)` asks for it. `keep()` follows each piece that is accepted.
template <class Crowding, class Keep>
std::vector<joint> subdivided(const bundle& source, const goal& aim, Crowding crowding, Keep keep) {
  std::vector<joint> given = find_joints(source, aim, aim.continuity, leeway::practical);
  for (joint& here : given) here.pinned = aim.continuity;
  std::vector<joint> cuts{given[0]};
  for (index_t i = 1; i < length(given); ++i) {
    const auto cut_at = [&](double u) {
      return u == given[i].at ? given[i] : joint{u, u, u, aim.continuity, aim.continuity};
    };
    const bool done = BEZIER::subdivide_to_tolerance(
        given[i - 1].at, given[i].at,
        [&](double first, double last) {
          if (last - first < DBL_EPSILON * (given[i].at - given[i - 1].at))
            give_up_near(aim, first);
          return crowding(cuts.back(), cut_at(last));
        },
        [&](double, double last) {
          cuts.push_back(cut_at(last));
          check_length(aim, double(length(cuts) * (aim.degree - aim.continuity)));
          keep();
        });
    if (!done) give_up_near(aim, cuts.back().at);
  }
  return cuts;
}

layout piece_layout(const goal& aim, joint first, joint last) {
  first.continuity = last.continuity = -1;
  return make_layout(aim.degree, aim.continuity, {first, last}, {});
}

/// Reduces parts of one curve by `BEZIER::least_squares_reduction`, and measures them.
class piece_reducer {
 public:
  piece_reducer(const bundle& source, const goal& aim)
      : source_(source),
        aim_(aim),
        net_(as_table(source.spline().points_)),
        reduce_(source.spline().degree_, aim.degree, aim.continuity, source.spline().degree_ + 2),
        gap_(0.05, aim.sizes.allowance / 4, HUGE_VAL) {}

  double crowding(const joint& first, const joint& last) {
    const dynamic_curve& c = source_.spline();
    // Slivers at either end are left out.
    const double start = std::min(first.after, last.before);
    const index_t span = BSPLINE::find_span(c.degree_, c.nodes_, start);
    cut_span(c.degree_, c.nodes_, net_, span, start, last.before, given_.net);
    points_.resize(given_.net.count, linalg::point(net_.width));
    for (index_t i = 0; i < length(points_); ++i) POINT::assign(points_[i], given_.net.rows()[i]);
    load(given_);
    if (!reduce_(points_, source_.keeps_weights())) return 2;
    for (const linalg::point& p : points_) {
      if (!source_.has_sound_weights(p.data())) return 2;
    }
    load(reduced_);
    gap_.clear();
    gap_.add(given_, reduced_);
    const double spans = crowding_of(gap_.upper(), aim_.position, aim_.degree + 1);
    if (aim_.gauge == nullptr || spans > 1) return spans;
    const nurbs_curve piece{{aim_.degree, points_, piece_layout(aim_, first, last).knots},
                            source_.keeps_weights()};
    return std::max(spans, aim_.gauge->crowding(piece)[0]);
  }

  /// Those of the last part that was measured.
  const std::vector<linalg::point>& points() const { return points_; }

 private:
  void load(patch& piece) const {
    piece.size = source_.dimension() + 1;
    piece.net.reset(length(points_), piece.size);
    for (index_t i = 0; i < length(points_); ++i) {
      piece.net[i][piece.size - 1] = 1;
      std::copy(points_[i].begin(), points_[i].end(), piece.net[i]);
    }
  }

  const bundle& source_;
  const goal& aim_;
  table net_;
  BEZIER::least_squares_reduction<linalg::point, gsl::band_solver> reduce_;
  separation gap_;
  std::vector<linalg::point> points_;
  patch given_;
  patch reduced_;
};

/// A joint smoother than C1 has control points outside its pieces, whose weights may be unsound. A
/// C1 joint has none, and the pieces meet as smoothly on either knots.
template <class Join>
trial joined(const bundle& source, const goal& aim, const std::vector<joint>& cuts,
             Join points_on) {
  trial whole{make_layout(aim.degree, aim.continuity, cuts, {}), {}};
  whole.points = points_on(whole.space);
  for (index_t i = 0; i < whole.points.count && aim.continuity > 1; ++i) {
    if (source.has_sound_weights(whole.points[i])) continue;
    whole.space = make_layout(aim.degree, 1, cuts, {});
    whole.points = points_on(whole.space);
    break;
  }
  return whole;
}

}  // namespace

trial fit_on_pieces(const bundle& source, const goal& aim) {
  double latest = 0;
  double error = 0;
  const std::vector<joint> cuts = subdivided(
      source, aim,
      [&](const joint& first, const joint& last) {
        const trial piece = try_layout(source, aim, piece_layout(aim, first, last));
        latest = piece.error;
        return piece.worst();
      },
      [&] { error = std::max(error, latest); });
  trial whole = joined(source, aim, cuts, [&](const layout& space) {
    return projection(space, source).fit(source, precise_passes);
  });
  whole.error = error;
  return whole;
}

nurbs_curve reduce_by_pieces(const bundle& source, const goal& aim) {
  piece_reducer reducer(source, aim);
  std::vector<double> strung;
  const std::vector<joint> cuts = subdivided(
      source, aim,
      [&](const joint& first, const joint& last) { return reducer.crowding(first, last); },
      [&] {
        for (const linalg::point& p : reducer.points())
          strung.insert(strung.end(), p.begin(), p.end());
      });
  const index_t size = source.size();
  const trial whole = joined(source, aim, cuts, [&](const layout& space) {
    table points(space.size(), size);
    BEZIER::points_of_pieces(aim.degree, space.knots,
                             rows_at(strung.data(), length(strung) / size, size), points.rows());
    return points;
  });
  return as_nurbs(whole, source.keeps_weights());
}

}  // namespace galbe::bspline::reducing
