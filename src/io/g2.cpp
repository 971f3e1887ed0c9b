#include <galbe/domains/io/g2.hpp>
#include <galbe/domains/io/text.hpp>

namespace galbe::io {
namespace {

constexpr int g2_curve = 100;
constexpr int g2_surface = 200;

class g2_reader {
 public:
  g2_reader(std::string_view content, const std::string& name) : rest_(content), name_(name) {}

  model read_all() {
    model result;
    while (skip_blanks()) result.shapes.push_back(read_shape());
    if (result.shapes.empty()) fail<file_error>(name_, " is empty: it holds no curve or surface");
    return result;
  }

 private:
  struct basis {
    int degree;
    std::vector<double> knots;
    index_t size() const { return length(knots) - degree - 1; }
  };

  /// Returns whether a word follows. A # starts a comment.
  bool skip_blanks() {
    std::size_t line = line_;
    bool in_comment = false;
    for (; !rest_.empty(); rest_.remove_prefix(1)) {
      in_comment = rest_[0] == '#' || (in_comment && rest_[0] != '\n');
      if (rest_[0] == '\n') ++line;
      if (!in_comment && blanks.find(rest_[0]) == std::string_view::npos) {
        line_ = line;
        return true;
      }
    }
    return false;
  }

  std::string_view word(const char* expected) {
    if (!skip_blanks()) fail_at_line(name_, line_, "the file ends before ", expected);
    const std::string_view found = rest_.substr(0, rest_.find_first_of(blanks));
    rest_.remove_prefix(found.size());
    return found;
  }

  double number(const char* expected) {
    const std::string_view found = word(expected);
    const auto value = parse_number(found);
    if (!value) fail_at_line(name_, line_, "expected ", expected, ", found ", quote(found));
    return *value;
  }

  int integer(const char* expected, int low, int high) {
    const std::string_view found = word(expected);
    const auto value = parse_integer(found);
    if (!value || *value < low || *value > high) {
      fail_at_line(name_, line_, "expected ", expected, " from ", low, " to ", high, ", found ",
                   quote(found));
    }
    return static_cast<int>(*value);
  }

  /// A number takes two characters at least: a false count is caught before it is allocated.
  void check_room(double numbers, const char* what) const {
    if (2 * numbers > static_cast<double>(rest_.size())) {
      fail_at_line(name_, line_, "the file ends before the ", numbers, ' ', what, " it declares");
    }
  }

  basis read_basis() {
    const int count = integer("a number of control points", 1, 1 << 29);
    const int order = integer("an order (the degree + 1)", 1, max_degree + 1);
    check_room(count + order, "knots");
    basis result{order - 1, std::vector<double>(count + order)};
    for (double& knot : result.knots) knot = number("a knot");
    return result;
  }

  linalg::point read_point(int size) {
    linalg::point point(size);
    for (double& coordinate : point) coordinate = number("a control point's coordinate");
    return point;
  }

  bspline::dynamic_curve read_curve(int size) {
    basis along = read_basis();
    check_room(static_cast<double>(along.size()) * size, "coordinates");
    std::vector<linalg::point> points(along.size());
    for (linalg::point& point : points) point = read_point(size);
    return {along.degree, std::move(points), std::move(along.knots)};
  }

  bspline::dynamic_surface read_surface(int size) {
    basis u = read_basis();
    basis v = read_basis();
    check_room(static_cast<double>(u.size() * v.size()) * size, "coordinates");
    linalg::rep2d<linalg::point> net(u.size(), v.size());
    for (index_t j = 0; j < net.cols(); ++j) {
      for (index_t i = 0; i < net.rows(); ++i) net(i, j) = read_point(size);
    }
    return {u.degree, v.degree, std::move(net), std::move(u.knots), std::move(v.knots)};
  }

  shape read_shape() {
    const std::size_t first_line = line_;
    const int kind = integer("a GoTools class", 0, 9999);
    if (kind != g2_curve && kind != g2_surface) {
      fail_at_line(name_, line_, "GoTools class ", kind, kind == 210 ? " (a trimmed surface)" : "",
                   " is not supported; only spline curves (100) and surfaces (200) are");
    }
    integer("a major version", 0, 99);
    integer("a minor version", 0, 99);
    for (int left = integer("a number of colour values", 0, 99); left > 0; --left)
      number("a colour");
    const int dimension = integer("a dimension", 1, max_dimension);
    const bool rational = integer("a rational flag", 0, 1) == 1;
    const int size = dimension + (rational ? 1 : 0);
    shape result = kind == g2_curve ? shape(bspline::nurbs_curve{read_curve(size), rational})
                                    : shape(bspline::nurbs_surface{read_surface(size), rational});
    try {
      std::visit([](const auto& spline) { validate(spline); }, result);
    } catch (const argument_error& cause) {
      fail_at_line(name_, first_line, "in the spline that starts here, ", cause.what());
    }
    return result;
  }

  static constexpr std::string_view blanks = " \t\n\r\f\v";
  std::string_view rest_;
  const std::string& name_;
  std::size_t line_ = 1;
};

template <class Numbers>
void append_g2_row(std::string& out, const Numbers& numbers) {
  append_numbers(out, numbers);
  out += '\n';
}

template <class Spline>
void append_g2_header(std::string& out, int kind, const bspline::nurbs<Spline>& spline) {
  validate(spline);
  out += text(kind, " 1 0 0\n", dimension(spline), spline.rational_ ? " 1\n" : " 0\n");
}

void append_g2_basis(std::string& out, int degree, const std::vector<double>& knots) {
  out += text(length(knots) - degree - 1, ' ', degree + 1, '\n');
  append_g2_row(out, knots);
}

void append_g2(std::string& out, const bspline::nurbs_curve& c) {
  append_g2_header(out, g2_curve, c);
  append_g2_basis(out, c.spline_.degree_, c.spline_.nodes_);
  for (const linalg::point& point : c.spline_.points_) append_g2_row(out, point);
}

void append_g2(std::string& out, const bspline::nurbs_surface& s) {
  append_g2_header(out, g2_surface, s);
  append_g2_basis(out, s.spline_.degree1_, s.spline_.nodes1_);
  append_g2_basis(out, s.spline_.degree2_, s.spline_.nodes2_);
  const auto& net = s.spline_.points_;
  for (index_t j = 0; j < net.cols(); ++j) {
    for (index_t i = 0; i < net.rows(); ++i) append_g2_row(out, net(i, j));
  }
}

}  // namespace

model parse_g2(std::string_view content, const std::string& name) {
  return g2_reader(content, name).read_all();
}

std::string format_g2(const model& splines) {
  std::string out;
  for (const shape& each : splines.shapes) {
    std::visit([&](const auto& spline) { append_g2(out, spline); }, each);
  }
  return out;
}

}  // namespace galbe::io
