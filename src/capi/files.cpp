#include <deque>
#include <galbe/domains/io/formats.hpp>
#include <galbe/domains/io/points.hpp>

#include "spline.hpp"

using namespace galbe;
using namespace galbe::capi;

namespace {

struct model_owner : ownership {
  std::deque<spline_owner> splines;
  std::vector<galbe_spline> descriptions;
};

}  // namespace

void galbe_free_model(galbe_model* model) { release<model_owner>(model); }

galbe_status galbe_read_splines(const char* path, int order, galbe_model* result,
                                galbe_error* error) {
  return making(result, error, [&](galbe_model& made) {
    io::model read = io::read_model(required(path, "path"));
    auto owner = std::make_unique<model_owner>();
    for (io::shape& shape : read.shapes) {
      spline_owner& added = owner->splines.emplace_back(std::move(shape), order);
      added.freed_alone = false;
      owner->descriptions.push_back(added.description());
    }
    remark said = with_warnings(read.warnings);
    made = {int(owner->descriptions.size()), owner->descriptions.data(), owner.release()};
    return said;
  });
}

galbe_status galbe_write_splines(const char* path, int count, const galbe_spline* splines,
                                 galbe_error* error) {
  return guarded(error, [&] {
    required(splines, count, "splines");
    io::model all;
    for (int i = 0; i < count; ++i) all.shapes.push_back(shape_of(splines + i));
    return with_warnings(io::write_model(required(path, "path"), all));
  });
}

galbe_status galbe_read_points(const char* path, int order, galbe_points* result,
                               galbe_error* error) {
  return making(result, error, [&](galbe_points& made) {
    const io::point_list read = io::read_points(required(path, "path"));
    remark said = with_warnings(read.warnings);
    made = hand_over(read.points, order);
    return said;
  });
}
