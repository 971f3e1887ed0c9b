#include <galbe/domains/io/text.hpp>

#include "cad_samples.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(dxf_files)

using namespace cad_samples;
using namespace galbe::io;
using galbe::text;
using testing::contains;

std::string drawing(const std::string& entities, const std::string& blocks = "") {
  return dxf("0 SECTION 2 BLOCKS " + blocks + " 0 ENDSEC 0 SECTION 2 ENTITIES " + entities +
             " 0 ENDSEC");
}

std::string block(const std::string& name, const std::string& entities) {
  return " 0 BLOCK 2 " + name + ' ' + entities + " 0 ENDBLK ";
}

nurbs_curve spline(const std::string& groups) {
  return curve_of(parse_dxf(drawing("0 SPLINE " + groups), "a.dxf").splines.at(0).geometry);
}

BOOST_AUTO_TEST_CASE(weights_apply_wherever_they_stand) {
  const std::string head = "70 8 71 2 40 0 40 0 40 0 40 1 40 1 40 1 ";
  for (const char* rest :
       {"41 1 41 1 41 2 10 1 20 0 10 1 20 1 10 0 20 1",
        "10 1 20 0 10 1 20 1 10 0 20 1 41 1 41 1 41 2",
        "10 1 20 0 41 1 10 1 20 1 41 1 10 0 20 1 41 2", "10 1 20 0 10 1 20 1 10 0 20 1 41 2"}) {
    BOOST_TEST(gap(evaluate(spline(head + rest), 0.5), {0.6, 0.8}) < 1e-15, rest);
  }
}

BOOST_AUTO_TEST_CASE(the_closed_flag_does_not_change_clamped_points) {
  BOOST_TEST(sampled_gap(spline(with(dxf_quintic(), "70 8", "70 11")), quintic()) == 0);
}

BOOST_AUTO_TEST_CASE(fit_points_alone_are_interpolated_at_their_chord_lengths) {
  const std::string points = "11 0 21 0 11 3 21 4 11 3 21 4 11 3 21 6 11 0 21 6 ";
  const nurbs_curve free = spline("70 8 71 3 74 5 " + points);
  const nurbs_curve guided = spline("70 8 13 0 23 1 " + points);
  const nurbs_curve closed = spline("70 9 " + points);
  for (const nurbs_curve& c : {free, guided, closed}) {
    BOOST_TEST(gap(evaluate(c, 5), {3, 4}) + gap(evaluate(c, 7), {3, 6}) < 1e-14);
    BOOST_TEST(gap(evaluate(c, 0), {0, 0}) + gap(evaluate(c, 10), {0, 6}) < 1e-14);
  }
  BOOST_TEST(gap(derivative_at(free, 0, 2), {}) + gap(derivative_at(free, 10, 2), {}) < 1e-14);
  BOOST_TEST(gap(derivative_at(guided, 0, 2), {}) + gap(derivative_at(guided, 10), {0, 1}) < 1e-14);
  BOOST_TEST(gap(derivative_at(closed, 0, 2), derivative_at(closed, 16, 2)) < 1e-14);
  BOOST_TEST(gap(evaluate(spline("11 0 21 0 11 3 21 4"), 2.5), {1.5, 2}) < 1e-15);
  BOOST_TEST(gap(evaluate(spline("70 128 " + points), 2), {3, 6}) < 1e-14);
}

BOOST_AUTO_TEST_CASE(fit_points_give_the_curves_that_cad_systems_saved, *testing::needs_data()) {
  for (const char* name : {"dxf/ae.r13a.dxf", "dxf/entities.dxf"}) {
    const std::string whole = testing::read_file(testing::data_file(name));
    const std::vector<std::string_view> lines = split_lines(whole);
    std::string stripped;
    std::string entity;
    bool has_fit_points = false;
    for (std::size_t i = 0; i + 1 < lines.size(); i += 2) {
      const long long code = parse_integer(trim(lines[i])).value_or(-1);
      if (code == 0) entity = trim(lines[i + 1]);
      if (code == 0 || code == 74)
        has_fit_points = entity == "SPLINE" && code == 74 && trim(lines[i + 1]) != "0";
      if (entity == "SPLINE" && (code == 72 || code == 73)) continue;
      if (has_fit_points && code % 10 == 0 && code >= 10 && code <= 40) continue;
      stripped += text(lines[i], '\n', lines[i + 1], '\n');
    }
    BOOST_TEST(stripped.size() + 500 < whole.size());
    const model saved = stored_model(parse_dxf(whole, name));
    const model fitted = stored_model(parse_dxf(stripped, name));
    for (std::size_t i = 0; i < saved.shapes.size(); ++i) {
      nurbs_curve c = curve_of(fitted.shapes.at(i));
      const double end = domain(curve_of(saved.shapes[i]).spline_).last;
      for (double& knot : c.spline_.nodes_) knot = std::abs(knot - end) < 1e-11 ? end : knot;
      BOOST_TEST(sampled_gap(saved.shapes[i], c) < 1e-9, name << ", spline " << i);
    }
  }
}

BOOST_AUTO_TEST_CASE(missing_knots_are_mended_with_a_warning) {
  const std::string points = " 10 0 20 0 10 1 20 1 10 2 20 0 10 3 20 1";
  const auto knots = [&](const std::string& given) {
    const document file = parse_dxf(drawing("0 SPLINE 71 2 " + given + points), "a.dxf");
    BOOST_TEST(contains(file.warnings.at(0), "knots instead of 7"));
    return curve_of(file.splines.at(0).geometry).spline_.nodes_;
  };
  BOOST_TEST(knots("") == (std::vector<double>{0, 0, 0, 0.5, 1, 1, 1}));
  BOOST_TEST(knots("40 0 40 0 40 1 40 3 40 3") == (std::vector<double>{0, 0, 0, 1, 3, 3, 3}));
  BOOST_TEST(knots("40 1 40 2 40 3") == (std::vector<double>{1, 2, 3, 4, 5, 6, 7}));
  BOOST_TEST(
      contains(refusal(drawing("0 SPLINE 71 2 40 1 40 2 40 4" + points), "a"), "need 7 knots"));
}

BOOST_AUTO_TEST_CASE(inserts_place_their_blocks) {
  const std::string blocks = block("Leaf", "10 1 20 0 0 SPLINE" + dxf_quintic()) +
                             block("twig", "0 INSERT 2 LEAF 10 5 20 0 41 20 42 40 50 90") +
                             block("unused", "0 SPLINE" + dxf_quintic());
  const document file = parse_dxf(
      drawing("0 INSERT 2 twig 70 2 44 100 0 INSERT 2 leaf 10 3 230 -1 0 LINE", blocks), "a.dxf");
  const model shown = placed_model(file);
  BOOST_REQUIRE(shown.shapes.size() == 3U);
  BOOST_TEST((evaluate(curve_of(shown.shapes[0]), 0) == point{-15, -20, 0}));
  BOOST_TEST((evaluate(curve_of(shown.shapes[1]), 0) == point{85, -20, 0}));
  BOOST_TEST((evaluate(curve_of(shown.shapes[2]), 0) == point{-2, 0.5, 0}));
  BOOST_TEST(contains(shown.warnings.at(0), "left out: 1 LINE"));
  BOOST_TEST(contains(shown.warnings.at(1), "1 of 2 splines are left out"));

  const conversion done = lower_degree(file, to_degree(2, 1e-2));
  const model after = placed_model(parse_dxf(file.rewrite(done.changes), "b"));
  BOOST_TEST(done.converted == 2);
  BOOST_TEST(sampled_gap(after.shapes.at(0), shown.shapes[0]) <= done.error_bound);
  BOOST_TEST(done.error_bound <= 1e-2);
}

BOOST_AUTO_TEST_CASE(a_rewrite_keeps_handles_layers_and_extended_data_and_drops_fit_points) {
  const std::string before = drawing(
      "0 SPLINE 5 2F 102 {APP 40 9 102 } 8 pi\xE8"
      "ce 62 3 230 1" +
      with(dxf_quintic(), "74 0", "74 1 12 1 22 0") +
      "11 0 21 0.5 1001 APP 1040 2 0 TEXT 1 \x83\x65 40 2.50");
  const document file = parse_dxf(before, "a.dxf");
  BOOST_TEST(lowered(file, 5, 1e-3) == before);
  const std::string after = lowered(file, 3, 1e-3);
  const std::size_t start = before.find("70\n8\n");
  const std::string tail = before.substr(before.find("1001"));
  BOOST_TEST(after.substr(0, start) == before.substr(0, start));
  BOOST_TEST(after.substr(after.size() - tail.size()) == tail);
  BOOST_TEST(contains(after.substr(start), " 70\n8\n 71\n3\n"));
  BOOST_TEST(contains(after, " 74\n0\n"));
  BOOST_TEST(after.find("\n22\n") == std::string::npos);
  BOOST_TEST(sampled_gap(parse_dxf(after, "b").splines.at(0).geometry, quintic()) <= 1e-3);
}

BOOST_AUTO_TEST_CASE(the_spline_edges_of_a_hatch_convert_too) {
  const std::string edge =
      "72 4 94 3 73 1 74 0 95 8 96 4 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 "
      "10 0 20 0 42 1 10 0 20 2 42 3 10 2 20 2 42 1 10 2 20 0 42 1 ";
  const std::string tail = "97 1 330 2F 75 0 76 1 98 1 10 1 20 1";
  for (const std::string fit_data :
       {"", "97 0 ", "97 2 11 0 21 0 11 2 21 0 12 0 22 1 13 0 23 -1 "}) {
    const document file = parse_dxf(drawing(text("0 HATCH 10 0 20 0 30 7 91 1 92 1 93 2 ", edge,
                                                 fit_data, edge, fit_data, tail)),
                                    "a");
    const std::string after = lowered(file, 2, 1e-3);
    const model read_back = placed_model(parse_dxf(after, "b"));
    BOOST_REQUIRE(read_back.shapes.size() == 2U);
    BOOST_TEST(curve_of(read_back.shapes[1]).spline_.degree_ == 2);
    BOOST_TEST(gap(evaluate(curve_of(read_back.shapes[1]), 1), {2, 0, 7}) < 1e-14);
    BOOST_TEST(sampled_gap(read_back.shapes[1], placed_model(file).shapes[1]) <= 1e-3);
    BOOST_TEST(contains(after, (fit_data.empty() ? "" : " 97\n0\n") + dxf(tail + " 0 ENDSEC")));
  }
}

BOOST_AUTO_TEST_CASE(damage_is_named_with_its_line) {
  const std::string good = drawing("0 SPLINE 5 2F" + dxf_quintic());
  const auto refused = [&](const std::string& part, const std::string& successor) {
    return refusal(with(good, part, successor), "a.dxf");
  };
  BOOST_TEST(contains(refused("0\nEOF\n", ""), "line 87: the file is cut short"));
  BOOST_TEST(contains(refused("73\n6", "73\n2000000000"),
                      "line 12, SPLINE 2F: it declares 2000000000 control points, but has 6"));
  BOOST_TEST(contains(refused("0.7\n", "0,7\n"), "line 68: expected a number after the code 10"));
  BOOST_TEST(contains(refused("10\n0.7\n", "0.7\n"), "line 67: expected a DXF group code"));
  BOOST_TEST(contains(refused("71\n5", "71\n101"), "the limits are 1 and 100"));
  BOOST_TEST(contains(refused("74\n0", "41\n2"), "6 control points have 1 weights"));
  BOOST_TEST(contains(refusal(drawing("0 SPLINE 11 1 21 1 11 1 21 1"), "a"), "all coincide"));
  BOOST_TEST(contains(refusal("AutoCAD Binary DXF\r\n\x1A", "a"), "save it as ASCII DXF"));
}

BOOST_AUTO_TEST_CASE(nesting_and_copies_have_limits) {
  const std::string leaf = "0 SPLINE" + dxf_quintic();
  const auto nested = [&](int levels, const std::string& array) {
    std::string blocks = block("b0", leaf);
    for (int i = 1; i <= levels; ++i)
      blocks += block(text('b', i), text("0 INSERT 2 b", i - 1, array));
    return refusal(drawing(text("0 INSERT 2 b", levels), blocks), "a.dxf");
  };
  BOOST_TEST(nested(100, "") == "(no error)");
  BOOST_TEST(contains(nested(200, ""), "nested deeper than the limit of 256"));
  BOOST_TEST(contains(nested(2, " 70 2000 44 1"), "more copies than the limit of 2000000"));
  BOOST_TEST(contains(nested(1, " 70 30000 71 30000"), "more copies than the limit of 2000000"));
  BOOST_TEST(contains(nested(3, " 41 1e200"), "its placement overflows"));
  BOOST_TEST(contains(refusal(drawing("", block("a", leaf + "0 INSERT 2 a")), "a.dxf"),
                      "block \"a\": it contains itself"));
  std::string large = "0 SPLINE 71 1";
  for (int i = 0; i < 2100; ++i) large += " 10 0";
  BOOST_TEST(contains(refusal(drawing("0 INSERT 2 a 70 10000 44 1", block("a", large)), "a.dxf"),
                      "past the limit of 20000000"));
}

BOOST_AUTO_TEST_SUITE_END()
