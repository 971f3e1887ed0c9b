#include "cad_samples.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(step_files)

using namespace cad_samples;
using namespace galbe::io;
using galbe::text;
using testing::contains;

const char* const five_points =
    "#11=CARTESIAN_POINT('',(1.,0.,0.));#12=CARTESIAN_POINT('',(1.,1.,0.));"
    "#13=CARTESIAN_POINT('',(0.,1.,0.));#14=CARTESIAN_POINT('',(1.466545010164D1,-1D1,0.));"
    "#15=CARTESIAN_POINT('',(0.,0.,1.));\n";

/// #90 is a context in millimetres, #91 one in inches, and #95 the frame at the origin.
const char* const contexts =
    "#80=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));\n"
    "#81=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#80);\n"
    "#82=(CONVERSION_BASED_UNIT('INCH',#81)LENGTH_UNIT()NAMED_UNIT($));\n"
    "#90=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#80)));\n"
    "#91=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#82)));\n"
    "#94=CARTESIAN_POINT('',(0.,0.,0.));#95=AXIS2_PLACEMENT_3D('',#94,$,$);\n"
    "#96=CARTESIAN_POINT('',(0.,0.,9.));#97=DIRECTION('',(0.,2.,0.));\n"
    "#98=AXIS2_PLACEMENT_3D('raised, and a quarter turn',#96,$,#97);\n";

document read(const std::string& entities) { return parse_step(step(entities), "a.stp"); }

shape only(const std::string& entity) { return read(five_points + entity).splines.at(0).geometry; }

BOOST_AUTO_TEST_CASE(subtypes_imply_their_knots) {
  const auto knots = [](const std::string& type) {
    return curve_of(only("#1=" + type + "('',2,(#11,#12,#13,#14,#15),.UNSPECIFIED.,.F.,.F.);"))
        .spline_.nodes_;
  };
  BOOST_TEST(knots("BEZIER_CURVE") == (std::vector<double>{0, 0, 0, 1, 1, 2, 2, 2}));
  BOOST_TEST(knots("UNIFORM_CURVE") == (std::vector<double>{-2, -1, 0, 1, 2, 3, 4, 5}));
  BOOST_TEST(knots("QUASI_UNIFORM_CURVE") == (std::vector<double>{0, 0, 0, 1, 2, 3, 3, 3}));
  const shape s = only("#1=BEZIER_SURFACE('',1,1,((#11,#12),(#14,#15)),$,.F.,.F.,.F.);");
  BOOST_TEST((evaluate(surface_of(s), 1, 0) == point{14.66545010164, -10, 0}));
}

BOOST_AUTO_TEST_CASE(complex_instances_carry_the_weights) {
  const shape c = only(
      "#1 = ( BEZIER_CURVE() BOUNDED_CURVE() b_spline_curve(2,(#11, #12,#1\n3),$,.F.,.F.) CURVE()\n"
      "/* it's; (not) #2= */ RATIONAL_B_SPLINE_CURVE((1.,1.,2.)) "
      "REPRESENTATION_ITEM('a'');/*,'));");
  BOOST_TEST(gap(evaluate(curve_of(c), 0.5), {0.6, 0.8}) < 1e-15);
  const shape s = only(
      "#1=(B_SPLINE_SURFACE(1,1,((#11,#12),(#13,#15)),$,.F.,.F.,.F.)B_SPLINE_SURFACE_WITH_KNOTS("
      "(2,2),(2,2),(0.,1.),(0.,2.),$)RATIONAL_B_SPLINE_SURFACE(((1.,3.),(1.,1.))));");
  BOOST_TEST(gap(evaluate(surface_of(s), 0, 1), {1, 0.75}) < 1e-15);
}

BOOST_AUTO_TEST_CASE(reals_are_written_with_a_point_and_a_capital) {
  const nurbs_curve line{{1, {{-2e-11, 1, 1e21}, {0.1, 0, 0}}, {0, 0, 1, 1}}};
  BOOST_TEST(contains(format_step({{line}}).bytes, "(-2.E-11,1.,1.E+21)"));
}

BOOST_AUTO_TEST_CASE(a_rewrite_keeps_the_rest_and_the_points_that_others_use) {
  const std::string head = "/* caf\xE9 */ #2 = VERTEX_POINT ( 'x;#12' , #11 ) ;\n";
  const std::string tail = "#700=UNKNOWN_THING(#1,\n  (1,2));\n";
  const document file = read(head + step_quintic() + tail);
  BOOST_TEST(lowered(file, 5, 1e-3) == step(head + step_quintic() + tail));
  const std::string after = lowered(file, 3, 1e-5);
  BOOST_TEST(contains(after, "DATA;\n" + head + "#701=CARTESIAN_POINT"));
  BOOST_TEST(contains(after, "\n#1=B_SPLINE_CURVE_WITH_KNOTS('edge',3,(#701,"));
  BOOST_TEST(contains(after, ";\n#11=CARTESIAN_POINT('',(0,0.5,0.));\n" + tail + "ENDSEC;"));
  BOOST_TEST(sampled_gap(parse_step(after, "b").splines.at(0).geometry, quintic()) <= 1e-5);
}

BOOST_AUTO_TEST_CASE(a_rewrite_keeps_the_foreign_parts_of_a_complex_instance) {
  const document file =
      read(five_points +
           std::string("#1=(BEZIER_CURVE()B_SPLINE_CURVE(4,(#11,#12,#13,#14,#15),$,.U.,.T.)"
                       "CURVE()MARK(7)REPRESENTATION_ITEM('it''s'));"));
  std::string after = lowered(file, 3, 1e-2);
  BOOST_TEST(sampled_gap(parse_step(after, "b").splines.at(0).geometry, file.splines[0].geometry) <=
             1e-2);
  after.erase(std::remove(after.begin(), after.end(), '\n'), after.end());
  BOOST_TEST(
      contains(after, "GEOMETRIC_REPRESENTATION_ITEM()MARK(7)REPRESENTATION_ITEM('it''s'))"));
  BOOST_TEST(contains(after, ",.U.,.T.)B_SPLINE_CURVE_WITH_KNOTS("));
}

BOOST_AUTO_TEST_CASE(a_pcurve_stays_within_the_tolerance_in_model_space) {
  // In each, one parameter moves the point at a speed of 500 or more.
  for (const char* surface :
       {"CYLINDRICAL_SURFACE('',#95,500.)", "CONICAL_SURFACE('',#95,1.,1.5688)",
        "SPHERICAL_SURFACE('',#95,500.)", "TOROIDAL_SURFACE('',#95,499.,2.)",
        "BEZIER_SURFACE('',1,1,((#94,#96),(#6,#6)),$,.F.,.F.,.F.)",
        "SURFACE_OF_LINEAR_EXTRUSION('',#7,#8)", "SURFACE_OF_REVOLUTION('',#7,#9)"}) {
    const document file = read(
        text(step_quintic(2), contexts,
             "#2=PCURVE('',#5,#3);#3=DEFINITIONAL_REPRESENTATION('',(#1),#90);",
             "#6=CARTESIAN_POINT('',(500.,0.,0.));#7=CIRCLE('',#95,2.);#8=VECTOR('',#97,500.);",
             "#9=AXIS1_PLACEMENT('',#6,#97);#5=", surface, ';'));
    const conversion done = lower_degree(file, to_degree(3, 1e-2));
    const shape after = parse_step(file.rewrite(done.changes), "b").splines.at(0).geometry;
    BOOST_TEST(dimension(curve_of(after)) == 2);
    BOOST_TEST(500 * sampled_gap(after, quintic()) <= done.error_bound, surface);
    BOOST_TEST(done.error_bound <= 1e-2);
    BOOST_TEST(done.warnings.empty());
    BOOST_TEST(!file.splines[0].visible);
  }
}

BOOST_AUTO_TEST_CASE(parts_are_placed_in_the_unit_of_the_file) {
  const std::string shapes =
      text(contexts, step_quintic(), "#20=SHAPE_REPRESENTATION('assembly',(#98),#90);",
           "#21=SHAPE_REPRESENTATION('part',(#95),#91);#22=SHAPE_REPRESENTATION_RELATIONSHIP('','',"
           "#21,#23);",
           "#23=GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION('',(#24),#91);",
           "#24=GEOMETRIC_CURVE_SET('',(#1));\n");
  const std::string related =
      "#30=(REPRESENTATION_RELATIONSHIP('','',#21,#20)"
      "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#31));"
      "#31=ITEM_DEFINED_TRANSFORMATION('','',#95,#98);";
  const std::string reversed =
      with(with(related, "#21,#20", "#20,#21"), "#95,#98", "#98,#95") +
      "#40=PRODUCT_DEFINITION('','',$,$);#41=PRODUCT_DEFINITION_SHAPE('','',#40);"
      "#42=SHAPE_DEFINITION_REPRESENTATION(#41,#20);#44=PRODUCT_DEFINITION_SHAPE('','',#43);"
      "#43=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#40,$,$);"
      "#45=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#30,#44);";
  const std::string mapped = "#30=MAPPED_ITEM('',#31,#98);#31=REPRESENTATION_MAP(#95,#21);";
  const std::string aspect =
      "#50=PRODUCT_DEFINITION_SHAPE('','',#51);#51=PRODUCT_DEFINITION('','',$,$);"
      "#52=SHAPE_DEFINITION_REPRESENTATION(#50,#21);#53=SHAPE_ASPECT('','',#50,.F.);"
      "#54=PROPERTY_DEFINITION('','',#53);#55=SHAPE_DEFINITION_REPRESENTATION(#54,#56);"
      "#56=SHAPE_REPRESENTATION('the same curve',(#1),#91);";
  for (const std::string& entities : {shapes + related, text(shapes, related, aspect),
                                      shapes + reversed, with(shapes, "(#98)", "(#30)") + mapped}) {
    const document file = read(entities);
    const model shown = placed_model(file);
    BOOST_TEST(file.unit == 1);
    BOOST_REQUIRE(shown.shapes.size() == 1U);
    BOOST_TEST(gap(evaluate(curve_of(shown.shapes[0]), 1), {-12.7, 25.4, 9}) < 1e-13);
    const model after = placed_model(parse_step(lowered(file, 3, 1e-3), "b"));
    BOOST_TEST(sampled_gap(after.shapes.at(0), shown.shapes[0]) <= 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(damage_is_named_with_its_line_and_entity) {
  const std::string good = step(step_quintic());
  const auto refused = [&](const std::string& part, const std::string& successor) {
    return refusal(with(good, part, successor), "a.stp");
  };
  BOOST_TEST(contains(refusal(good.substr(0, good.find("#13=") + 9), "a.stp"),
                      "line 8, entity #13: the file is cut short"));
  BOOST_TEST(contains(refused("#13=", "#17="), "line 5, entity #1: it refers to #13, which the"));
  BOOST_TEST(contains(refused("#13=", "#12="), "line 8, entity #12: line 7 already defines it"));
  BOOST_TEST(contains(refused("0.7,", "0.7 1,"), "line 9, entity #14: expected a number"));
  BOOST_TEST(contains(refused("0.));\n#12", "0.))\n#12"), "entity #11: another entity starts"));
  BOOST_TEST(
      contains(refused("0.));\n#12", "0.);\n#12"), "entity #11: a parenthesis is not closed"));
  BOOST_TEST(contains(refused("(6,6)", "(6,6000000000000)"), "the control points need 12"));
  BOOST_TEST(contains(refused("(6,6)", "(6,5,1)"), "2 knots have 3 multiplicities"));
  BOOST_TEST(contains(refused("(0.,1.)", "(1.,0.)"), "entity #1: the knots decrease"));
  BOOST_TEST(contains(refused("',5,", "',101,"), "the limits are 1 and 100"));
  BOOST_TEST(contains(refused("#16)", "#1)"), "#1 is no CARTESIAN_POINT"));
  BOOST_TEST(contains(refused("#16=", "/* #16="), "line 11: a comment is not closed"));
  BOOST_TEST(contains(refused("(6,6)", std::string(300, '(')), "deeper than the limit of 256"));
  BOOST_TEST(contains(refused("#16=", std::string("#16=\0", 5)), "line 11, entity #16: byte 0"));
  BOOST_TEST(contains(refusal(step("#1=(B_SPLINE_CURVE(1,(),$,$,$)CURVE);\n"), "a.stp"),
                      "the part \"CURVE\" has no attributes"));
  BOOST_TEST(contains(refusal("solid cube\n", "a.stp"), "line 1: this is no STEP file"));
}

BOOST_AUTO_TEST_SUITE_END()
