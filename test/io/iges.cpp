#include <galbe/domains/io/text.hpp>

#include "cad_samples.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(iges_files)

using namespace cad_samples;
using namespace galbe::io;
using testing::contains;

/// From (0, 0, 0) to (4, 0, 0) as u goes from 0 to 1, before the range.
const char* const segment = "126,1,1,0,0,1,0,0.,0.,1.,1.,1.,1.,0.,0.,0.,4.,0.,0.,";

/// The square of side 1000, over the unit square.
const char* const large_square =
    "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,"
    "0.,0.,0.,1000.,0.,0.,0.,1000.,0.,1000.,1000.,0.,0.,1.,0.,1.;";

document read(const std::vector<iges_entity>& entities) {
  return parse_iges(iges(entities), "a.igs");
}

point at(const shape& spline, double u) { return evaluate(curve_of(spline), u); }

BOOST_AUTO_TEST_CASE(reals_may_have_a_d_exponent_and_fields_may_be_empty) {
  const auto file =
      read({{"126,1,1,0,0,1,0,0,0,1,1,1,1,1.466545010164D1,-1D1,, +2.E0 ,.5,0,0,1;"}});
  const auto& points = curve_of(file.splines.at(0).geometry).spline_.points_;
  BOOST_TEST((points == std::vector<point>{{14.66545010164, -10, 0}, {2, 0.5, 0}}));
  BOOST_TEST(file.unit == 1);
}

BOOST_AUTO_TEST_CASE(the_weights_decide_and_not_the_flag) {
  const auto file = read({{"126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,2,1,0,0,1,1,0,0,1,0,0,1;"}});
  BOOST_TEST(gap(at(file.splines.at(0).geometry, 0.5), {0.6, 0.8}) < 1e-15);
}

BOOST_AUTO_TEST_CASE(a_surface_lists_u_fastest_and_is_cut_to_its_ranges) {
  const auto file =
      read({{"128,2,1,1,1,0,0,0,0,0,0,0,1,2,2,0,0,1,1,1,1,1,3,3,3,"
             "0,0,0,1,0,0,2,0,0,0,4,0,1,4,0,2,4,0,0.5,2,0,0.5;"}});
  const nurbs_surface s = surface_of(stored_model(file).shapes.at(0));
  BOOST_TEST(gap(evaluate(s, 1.5, 0.5), {1.5, 3}) < 1e-15);
  BOOST_TEST(domain(s.spline_, galbe::bspline::direction::u).first == 0.5);
  BOOST_TEST(domain(s.spline_, galbe::bspline::direction::v).last == 0.5);

  // Trims may reach past the ranges, so a conversion keeps what lies there.
  auto polynomial = to_degree(1, 1e-2);
  polynomial.polynomial = true;
  const document after = parse_iges(file.rewrite(lower_degree(file, polynomial).changes), "b");
  BOOST_TEST(!surface_of(after.splines.at(0).geometry).rational_);
  BOOST_TEST(sampled_gap(file.splines[0].geometry, after.splines[0].geometry) <= 1e-2);
  BOOST_TEST(sampled_gap(stored_model(after).shapes[0], s) <= 1e-2);
}

BOOST_AUTO_TEST_CASE(a_range_narrower_than_the_knots_is_kept_through_a_conversion) {
  const auto file = read({{with(iges_quintic(), "0.,1.,0.,0.,1.;", "0.25,0.75,0.,0.,1.;")}});
  const shape after = parse_iges(lowered(file, 3, 1e-4), "b").splines.at(0).geometry;
  BOOST_TEST(domain(curve_of(after).spline_).first == 0.25);
  BOOST_TEST(domain(curve_of(after).spline_).last == 0.75);
  BOOST_TEST(gap(at(after, 0.25), evaluate(quintic(), 0.25)) < 1e-15);
  BOOST_TEST(sampled_gap(after, quintic()) <= 1e-4);
}

BOOST_AUTO_TEST_CASE(transforms_are_chained_and_inherited) {
  const auto file = read({{segment + std::string("0.,1.;"), 3},
                          {"124,0,-1,0,0,1,0,0,0,0,0,1,0;", 5},  // a quarter turn, then
                          {"124,1,0,0,10,0,1,0,0,0,0,1,0;"},     // 10 along x
                          {"102,1,1;", 9},
                          {"124,1,0,0,0,0,1,0,0,0,0,1,7;"}});
  BOOST_TEST((at(stored_model(file).shapes.at(0), 1) == point{10, 4, 7}));
}

BOOST_AUTO_TEST_CASE(subfigures_are_placed_and_their_scale_tightens_the_tolerance) {
  const auto file =
      read({{iges_quintic()}, {"308,0,4Ha,;b,1,1;"}, {"408,3,1.,2.,3.,100.;"}, {"408,3,0,0,0;"}});
  const model before = placed_model(file);
  BOOST_REQUIRE(before.shapes.size() == 2U);
  BOOST_TEST((at(before.shapes[0], 1) == point{101, 52, 3}));
  const conversion done = lower_degree(file, to_degree(3, 1e-3));
  const model after = placed_model(parse_iges(file.rewrite(done.changes), "b"));
  BOOST_TEST(sampled_gap(before.shapes[0], after.shapes.at(0)) <= done.error_bound);
  BOOST_TEST(done.error_bound <= 1e-3);
}

BOOST_AUTO_TEST_CASE(a_trimming_curve_stays_within_the_tolerance_in_model_space) {
  const std::vector<std::vector<iges_entity>> trims{
      {{"142,0,1,3,0,1;"}, {"144,1,1,0,5;"}},
      {{"102,1,3;"}, {"142,0,1,5,0,1;"}, {"144,1,1,0,7;"}},
      {{"141,1,2,1,1,0,1,1,3;"}, {"143,1,1,1,5;"}},
      {{"508,1,0,0,1,1,1,0,3;"}, {"510,1,1,1,5;"}}};
  for (std::vector<iges_entity> entities : trims) {
    entities.insert(entities.begin(), {{large_square}, {iges_quintic()}});
    const document file = read(entities);
    const conversion done = lower_degree(file, to_degree(3, 1e-2));
    const shape after = parse_iges(file.rewrite(done.changes), "b").splines.at(1).geometry;
    BOOST_TEST(1000 * sampled_gap(after, quintic()) <= done.error_bound);
    BOOST_TEST(done.error_bound <= 1e-2);
    BOOST_TEST(done.warnings.empty());
    BOOST_TEST(placed_model(file).shapes.size() == 1U);
    BOOST_TEST(contains(file.omissions.at(0), "the trims and the topology of 1 face"));
  }
}

BOOST_AUTO_TEST_CASE(a_surface_and_its_trimming_curve_share_the_tolerance) {
  std::string wave =
      "128,5,1,5,1,0,0,1,0,0,0,0,0,0,0,0,1,1,1,1,1,1,0,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,";
  for (const int z : {0, 30}) {
    for (const point& p : quintic().spline_.points_)
      wave += galbe::text(40 * p[0], ',', 40 * p[1], ',', z, ',');
  }
  const document before = read({{iges_quintic()}, {"142,0,5,1,0,1;"}, {wave + "0,1,0,1;"}});
  const conversion done = lower_degree(before, to_degree(3, 1e-2));
  const document after = parse_iges(before.rewrite(done.changes), "b");
  const auto on_surface = [](const document& file, double t) {
    const point uv = at(file.splines.at(0).geometry, t);
    return evaluate(surface_of(file.splines.at(1).geometry), uv[0], uv[1],
                    galbe::bspline::outside::clamp);
  };
  double moved = 0;
  for (int i = 0; i <= 400; ++i)
    moved = std::max(moved, gap(on_surface(before, i / 400.0), on_surface(after, i / 400.0)));
  BOOST_TEST(done.converted == 2);
  BOOST_TEST(moved <= done.error_bound);
  BOOST_TEST(done.error_bound <= 1e-2);
}

BOOST_AUTO_TEST_CASE(a_trimming_curve_on_a_swept_or_analytic_surface_does_too) {
  // In each, one parameter moves the point at a speed of 500 or more.
  const std::vector<std::vector<iges_entity>> surfaces{
      {{"120,7,9,0,6.28;"}, {"110,0,0,0,0,0,1;"}, {"110,500,0,0,500,0,1;"}},
      {{"122,7,0,0,500;"}, {segment + std::string("0.,1.;")}},
      {{"192,0,0,500.;"}},
      {{"196,0,500.;"}},
      {{"198,0,0,499.,2.;"}}};
  for (std::vector<iges_entity> entities : surfaces) {
    entities.insert(entities.begin(), {{iges_quintic()}, {"142,0,5,1,0,1;"}});
    const conversion done = lower_degree(read(entities), to_degree(3, 1e-2));
    BOOST_TEST(500 * sampled_gap(done.changes[0].value_or(quintic()), quintic()) <=
               done.error_bound);
    BOOST_TEST(done.converted == 1);
    BOOST_TEST(done.warnings.empty());
  }
  const auto offset =
      read({{iges_quintic()}, {"142,0,5,1,0,1;"}, {"140,0,0,1,2.,7;"}, {large_square}});
  BOOST_TEST(contains(lower_degree(offset, to_degree(3, 1e-2)).warnings.at(0), "not proved"));
}

BOOST_AUTO_TEST_CASE(a_rewrite_keeps_the_rest_and_the_pointers_to_properties) {
  const iges_entity name{"406,1,9Hcaf\xE9, 1;2;", 0, 15};
  const std::string before =
      iges({{with(iges_quintic(), "1.;", "1.,0,1,3;note")}, name, {"999,7;"}});
  const document file = parse_iges(before, "a.igs");
  BOOST_TEST(lowered(file, 5, 1e-3) == before);
  const std::string after = lowered(file, 3, 1e-6);
  std::string parameters;
  for (const auto line : split_lines(after)) {
    if (line.substr(64, 9) == "       1P") parameters += trim(line.substr(0, 64));
  }
  BOOST_TEST(contains(parameters, ",0.,0.,1.,0,1,3;note"));
  const auto others = [](const std::string& bytes) {
    std::string kept;
    for (const auto line : split_lines(bytes)) {
      if (line[72] == 'D')
        kept.append(line.substr(0, 8)).append(line.substr(16, 8)) += line.substr(32);
      if (line[72] == 'G' || (line[72] == 'P' && line[71] != '1')) kept += line.substr(0, 73);
      BOOST_TEST(line.size() == 80U);
    }
    return kept;
  };
  BOOST_TEST(others(after) == others(before));
  BOOST_TEST(sampled_gap(parse_iges(after, "b").splines.at(0).geometry, quintic()) <= 1e-6);
}

BOOST_AUTO_TEST_CASE(delimiters_may_be_chosen_and_hollerith_counts_wrong) {
  std::string data = segment + std::string("0.,1.#");
  std::replace(data.begin(), data.end(), ',', '/');
  const auto chosen = parse_iges(iges({{data}}, "1H//1H#/3Ha/b///////////6/1HM#"), "a.igs");
  BOOST_TEST(chosen.unit == 1000);
  BOOST_TEST((at(chosen.splines.at(0).geometry, 1) == point{4, 0, 0}));
  for (const char* name : {"9Hname", "2Hname", "999999999999999999999Hname"}) {
    BOOST_TEST(
        parse_iges(iges({}, galbe::text(",,,", name, ",6Hsystem,,,,,,,,1.,4,2HFT;")), "a").unit ==
        304.8);
  }
}

BOOST_AUTO_TEST_CASE(columns_may_count_characters_instead_of_bytes) {
  const std::string plain =
      iges({{iges_quintic()}, {"406,1,4Hcafe;"}}, ",,4Hcafe,,,,,,,,,,1.,6,1HM;");
  const document file = parse_iges(with(with(plain, "cafe", "café"), "cafe", "café"), "a.igs");
  BOOST_TEST(file.unit == 1000);
  BOOST_TEST(lowered(file, 3, 1e-3) ==
             with(with(lowered(parse_iges(plain, "b"), 3, 1e-3), "cafe", "café"), "cafe", "café"));
}

BOOST_AUTO_TEST_CASE(records_need_no_line_ends) {
  std::string bytes = iges({{iges_quintic()}});
  bytes.erase(std::remove(bytes.begin(), bytes.end(), '\n'), bytes.end());
  const std::string after = lowered(parse_document(bytes, "unnamed"), 3, 1e-3);
  BOOST_TEST(after.size() % 80 == 0U);
  BOOST_TEST(sampled_gap(parse_iges(after, "b").splines.at(0).geometry, quintic()) <= 1e-3);
}

BOOST_AUTO_TEST_CASE(damage_is_named_with_its_line_or_entity) {
  const std::string good = iges({{iges_quintic()}});
  const auto refused = [](const std::vector<iges_entity>& all) {
    return refusal(iges(all), "a.igs");
  };
  BOOST_TEST(contains(refusal(good.substr(0, 81 * 5), "a.igs"), "line 5: the file is cut short"));
  BOOST_TEST(contains(refusal(good.substr(0, 81 * 5) + good.substr(81 * 6), "a.igs"),
                      "line 6: expected record P2, found P3"));
  BOOST_TEST(contains(refusal(with(good, "0.7,", "0.x,"), "a.igs"),
                      "line 6, entity 1: expected a coordinate, found \"0.x\""));
  BOOST_TEST(contains(refusal(with(good, "1.;", "1.,"), "a.igs"), "do not end with \";\""));
  BOOST_TEST(contains(refused({{"126,2000000000,3,0,0,1,0;"}}), "needs 2e+09 more parameters"));
  BOOST_TEST(contains(refused({{"128,5,5,1,1,0,0,1,0,0;"}}), "declares a surface"));
  BOOST_TEST(contains(refused({{"126,1,101,0,0,1,0;"}}), "the limits are 0 and 100"));
  BOOST_TEST(contains(refused({{"126,1,1,0,0,0,0,0,0,1,1,1,0,0,0,0,4,0,0,0,1;"}}),
                      "entity 1: the weight of control point 1 is not positive"));
  BOOST_TEST(contains(refused({{iges_quintic()}, {"102,1,99;"}}), "points to entity 99"));
  BOOST_TEST(contains(refused({{iges_quintic(), 1}}), "is of type 126, not 124"));
  BOOST_TEST(contains(refused({{iges_quintic(), 3}, {"124,1,0,0,0,0,1,0,0,0,0,1,0;", 3}}),
                      "its transforms loop"));
  BOOST_TEST(contains(refused({{iges_quintic()}, {"102,2,1,3;"}}), "entity 3: it contains itself"));
  BOOST_TEST(contains(refusal(with(good, "S      1", "C      1"), "a.igs"), "compressed IGES"));
}

BOOST_AUTO_TEST_SUITE_END()
