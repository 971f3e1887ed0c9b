#include <clocale>
#include <cstdlib>
#include <galbe/domains/io/text.hpp>
#include <random>

#include "cad_samples.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(spline_files)

using namespace cad_samples;
using namespace galbe::io;
using galbe::text;
using testing::contains;

const std::array<const char*, 4> spline_extensions{".g2", ".IGS", ".step", ".Dxf"};

/// Random control points, with weights half of the time.
template <class Spline>
galbe::bspline::nurbs<Spline> filled(Spline spline, std::mt19937& random) {
  std::uniform_real_distribution<double> any(0.5, 2);
  const bool rational = random() % 2 == 0;
  for (point& p : spline.points_) {
    p = {any(random), -any(random), 1e-9 * any(random)};
    if (rational) p = galbe::bspline::homogeneous(p, any(random));
  }
  return {spline, rational};
}

std::vector<double> random_knots(int degree, int count, std::mt19937& random) {
  std::vector<double> knots{-1};
  const bool clamped = random() % 2 == 0;
  for (int i = 1; i <= count + degree; ++i) {
    const bool repeats = clamped && (i <= degree || i > count);
    knots.push_back(knots.back() + (repeats ? 0 : 0.1 + double(random() % 100) / 7));
  }
  return knots;
}

std::vector<std::string> quintic_files() {
  return {format_g2({{quintic()}}), iges({{iges_quintic()}}), step(step_quintic()),
          dxf("0 SECTION 2 ENTITIES 0 SPLINE" + dxf_quintic() + "0 ENDSEC")};
}

BOOST_AUTO_TEST_CASE(random_splines_read_back_from_every_format) {
  std::mt19937 random(4);
  model curves;
  model all;
  for (int degree = 1; degree <= 6; ++degree) {
    curves.shapes.emplace_back(
        filled(galbe::bspline::dynamic_curve{degree, std::vector<point>(9),
                                             random_knots(degree, 9, random)},
               random));
    all.shapes.push_back(curves.shapes.back());
    all.shapes.emplace_back(filled(
        galbe::bspline::dynamic_surface{
            degree, 2, {7, 4}, random_knots(degree, 7, random), random_knots(2, 4, random)},
        random));
  }
  const testing::scratch_folder folder;
  for (const std::string kind : spline_extensions) {
    const model& written = kind == ".Dxf" ? curves : all;
    BOOST_TEST(write_model(folder.path("a" + kind), {written.shapes, {}, 304.8}).size() ==
               (kind == ".g2" ? 1 : 0));
    const document file = parse_document(read_bytes(folder.path("a" + kind)), "no extension");
    BOOST_TEST((file.format == format_of("a" + kind)));
    BOOST_TEST(file.unit == (kind == ".g2" ? 0 : 304.8));
    const model read = placed_model(file);
    BOOST_TEST(read.warnings.empty());
    BOOST_REQUIRE(read.shapes.size() == written.shapes.size());
    for (std::size_t i = 0; i < read.shapes.size(); ++i) {
      BOOST_TEST(sampled_gap(written.shapes[i], read.shapes[i]) < 1e-14, kind << ' ' << i);
    }
  }
}

BOOST_AUTO_TEST_CASE(line_ends_and_marks_are_read_and_kept) {
  for (const std::string& plain : quintic_files()) {
    const std::string expected = lowered(parse_document(plain, "a"), 3, 1e-3);
    for (const std::string ending : {"\r\n", "\r"}) {
      const auto saved = [&](const std::string& lines) {
        std::string bytes = "\xEF\xBB\xBF";
        for (const auto line : split_lines(lines)) bytes.append(line) += ending;
        return bytes + '\x1A';
      };
      const document file = parse_document(saved(plain), "a");
      BOOST_TEST(lowered(file, 3, 1e-3) ==
                 (file.format == spline_format::g2 ? expected : saved(expected)));
    }
    std::string wide = "\xFF\xFE";
    for (const char letter : plain) wide += {letter, '\0'};
    BOOST_TEST(lowered(parse_document(wide, "a"), 3, 1e-3) == expected);
  }
}

BOOST_AUTO_TEST_CASE(g2_keeps_its_colours_and_comments) {
  const std::string line = "\n# a line\n100 1 0 0\n1 0\n2 2\n0 0 1.0 1.0\n0 1e0 # ends\n";
  const std::string coloured = with(format_g2({{quintic()}}), "1 0 0", "1 0 4 255 0 0 255");
  const std::string after = lowered(parse_document(coloured + line + coloured, "a"), 3, 1e-3);
  BOOST_TEST(contains(after, line + "100 1 0 4 255 0 0 255\n3 0\n"));
  BOOST_TEST(sampled_gap(parse_g2(after, "b").shapes.at(2), quintic()) <= 1e-3);
}

BOOST_AUTO_TEST_CASE(every_cut_or_changed_byte_reads_or_gives_a_file_error) {
  std::mt19937 random(7);
  const std::vector<std::string> files = quintic_files();
  for (std::size_t kind = 1; kind < files.size(); ++kind) {
    const std::string& good = files[kind];
    const std::string name = text('a', spline_extensions[kind]);
    for (std::size_t at = 0; at + 9 < good.size(); ++at) {
      BOOST_CHECK_THROW(parse_document(good.substr(0, at), name), galbe::file_error);
      std::string changed = good;
      changed[at] = "0189-.,;()#'H \n"[random() % 15];
      try {
        const document file = parse_document(changed, name);
        BOOST_TEST(file.rewrite(replacements(file.splines.size())) == changed);
        parse_document(file.rewrite(replacements(file.splines.size(), quintic())), name);
      } catch (const galbe::file_error& cause) {
        BOOST_TEST(contains(cause.what(), name));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_replacement_must_suit_its_spline) {
  const nurbs_curve flat{{1, {{0, 0}, {1, 1}}, {0, 0, 1, 1}}};
  for (const std::string& bytes : quintic_files()) {
    const document file = parse_document(bytes, "a");
    BOOST_TEST(contains(testing::error_of([&] { file.rewrite({}); }), "1 splines, but 0"));
    BOOST_TEST(contains(testing::error_of([&] { file.rewrite({flat}); }), "curve of dimension 3"));
  }
}

BOOST_AUTO_TEST_CASE(what_a_format_cannot_hold_is_said) {
  const nurbs_curve steps{{0, {{1}, {2}}, {0, 1, 2}}};
  const formatted cut = format_step({{steps}});
  BOOST_TEST(contains(cut.warnings.at(0), "1 became 2 pieces"));
  BOOST_TEST((evaluate(curve_of(parse_step(cut.bytes, "a").splines.at(1).geometry), 1.5) ==
              point{2, 0, 0}));
  const nurbs_curve hyper{{0, {{1, 2, 3, 4}}, {0, 1}}};
  BOOST_TEST(contains(testing::error_of([&] { format_iges({{hyper}}); }), "of dimension 4"));
  nurbs_surface square{{1, 1, {2, 2, {0, 0, 0}}, {0, 0, 1, 1}, {0, 0, 1, 1}}};
  const formatted edges = format_dxf({{square}});
  BOOST_TEST(contains(edges.warnings.at(0), "only the four edges"));
  BOOST_TEST(parse_dxf(edges.bytes, "a").splines.size() == 4U);
}

BOOST_AUTO_TEST_CASE(a_decimal_comma_changes_no_value_and_no_byte) {
  const auto results = [] {
    std::string all = format_iges({{quintic()}}).bytes + format_step({{quintic()}}).bytes +
                      format_dxf({{quintic()}}).bytes;
    for (const std::string& bytes : quintic_files())
      all += lowered(parse_document(bytes, "a"), 2, 1e-7);
    return all;
  };
  struct comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::string expected = results();
  const std::locale previous = std::locale::global({std::locale::classic(), new comma});
  for (const char* name : {"de_DE.UTF-8", "fr_FR.UTF-8"}) std::setlocale(LC_NUMERIC, name);
  const std::string found = results();
  std::locale::global(previous);
  BOOST_TEST((found == expected));
}

BOOST_AUTO_TEST_CASE(real_g2_files_read_except_the_trimmed_one, *testing::needs_data()) {
  for (const std::string& path : testing::data_files("g2")) {
    if (path.find("winglet") != std::string::npos) {
      BOOST_TEST(contains(testing::error_of([&] { read_model(path); }), "210 (a trimmed surface)"));
      continue;
    }
    const model splines = read_model(path);
    BOOST_TEST(splines.shapes.size() == (path.find("teapot") != std::string::npos ? 32U : 1U));
  }
  const nurbs_surface sphere = surface_of(read_model(testing::data_file("g2/sphere.g2")).shapes[0]);
  BOOST_TEST(std::abs(gap(evaluate(sphere, 0.3, 1.1), {}) - 1) <
             1e-6);  // the file has six decimals
}

BOOST_AUTO_TEST_SUITE_END()
