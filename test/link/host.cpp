// A host with state of its own, which Galbe must leave as it is: a GSL error handler, a locale with
// a decimal comma (named by the first argument), a rounding mode and a VectDse.
#include <galbe.h>
#include <gsl/gsl_errno.h>

#include <atomic>
#include <cfenv>
#include <clocale>
#include <cstdio>
#include <locale>
#include <thread>
#include <vector>

using namespace std;

template <class T>
struct VectDse : vector<T> {
  using vector<T>::vector;
};

#include <synaps/geometry/bspline.H>

#include <galbe/domains/io/files.hpp>
#include <galbe/fitting.hpp>
#include <galbe/solvers.hpp>

namespace {

atomic<int> handler_calls{0};
void count_error(const char*, const char*, int, int) { ++handler_calls; }

/// Fits, minimises, fails, and writes and reads each format; returns all the bytes written.
string work(const string& stem) {
  vector<galbe::linalg::point> data(30);
  for (int i = 0; i < 30; ++i) data[i] = {i / 4.0, i * i / 64.0, 0};
  auto c =
      galbe::bspline::curve_cast<bspline::curve<double, VectDse<double>, VectDse<VectDse<double>>>>(
          galbe::bspline::fit_to_tolerance(data, 1e-4).curve);
  insert1Node(c, 0.3);

  galbe::optim::problem task;
  task.start = {0, 0};
  task.objective = [](const vector<double>& x, const vector<double>&) {
    return x[0] > 1 ? NAN : x[1] * x[1] - x[0];
  };
  for (const auto method : galbe::optim::solvers(false)) minimize(task, {method, 300});
  try {
    galbe::bspline::least_squares(data, 31);
    throw logic_error("an impossible fit was accepted");
  } catch (const galbe::error&) {
  }

  vector<double> flat;
  for (const auto& p : c.points_) flat.insert(flat.end(), p.begin(), p.end());
  const galbe_spline spline = galbe_curve(c.degree_, int(c.points_.size()), 3, GALBE_ROW_MAJOR,
                                          c.nodes_.data(), flat.data(), nullptr);
  string written;
  for (const char* extension : {".g2", ".igs", ".stp", ".dxf"}) {
    const string path = stem + extension;
    galbe_model read;
    if (galbe_write_splines(path.c_str(), 1, &spline, nullptr) != GALBE_OK ||
        galbe_read_splines(path.c_str(), GALBE_ROW_MAJOR, &read, nullptr) != GALBE_OK) {
      throw logic_error("cannot write or read " + path);
    }
    const bool same = equal(flat.begin(), flat.end(), read.splines[0].points);
    galbe_free_model(&read);
    if (!same) throw logic_error(path + " reads back differently");
    written += galbe::io::read_bytes(path);
    remove(path.c_str());
  }
  return written;
}

bool holds(bool condition, const char* what) {
  if (!condition) printf("not so: %s\n", what);
  return condition;
}

}  // namespace

int main(int count, char** words) try {
  const string reference = work("host");
  gsl_set_error_handler(count_error);
  if (count > 1) locale::global(locale(words[1]));
  const string locale_name = setlocale(LC_ALL, nullptr);
  vector<string> results(4);
  vector<thread> threads;
  for (size_t i = 0; i < results.size(); ++i) {
    threads.emplace_back([&results, i] { results[i] = work("host" + to_string(i)); });
  }
  for (thread& each : threads) each.join();
  fesetround(FE_UPWARD);
  work("host");
  const bool untouched =
      holds(count > 1 && *localeconv()->decimal_point == ',', "the locale has a decimal comma") &&
      holds(results == vector<string>(4, reference), "the bytes are the same") &&
      holds(locale_name == setlocale(LC_ALL, nullptr) && locale().name() == words[1],
            "the locale stays") &&
      holds(fegetround() == FE_UPWARD, "the rounding mode stays") &&
      holds(gsl_set_error_handler(nullptr) == count_error && handler_calls == 0,
            "the handler stays, unused");
  return untouched ? 0 : 1;
} catch (const exception& cause) {
  puts(cause.what());
  return 1;
}
