// The entry point of every suite: Boost.Test, reporting each case to Automake in the TAP format.
#include <boost/test/results_collector.hpp>
#include <boost/test/tree/observer.hpp>
#include <boost/test/unit_test.hpp>
#include <iostream>

namespace {

namespace unit = boost::unit_test;

class tap_reporter : public unit::test_observer {
 public:
  void test_unit_finish(const unit::test_unit& test, unsigned long) override {
    if (test.p_type != unit::TUT_CASE) return;
    const unit::test_results& results = unit::results_collector.results(test.p_id);
    const bool passed = results.passed() && results.p_assertions_passed > 0;
    std::cout << (passed ? "\nok " : "\nnot ok ") << ++count_ << ' ' << test.full_name() << '\n';
  }
  void test_unit_skipped(const unit::test_unit& test, unit::const_string reason) override {
    if (!test.is_enabled()) return;
    std::cout << "\nok " << ++count_ << ' ' << test.full_name() << " # SKIP " << reason << '\n';
  }
  void test_finish() override { std::cout << "1.." << count_ << std::endl; }

 private:
  int count_ = 0;
};

bool start_reporting() {
  static tap_reporter reporter;
  unit::framework::register_observer(reporter);
  return true;
}

}  // namespace

int main(int argc, char** argv) { return unit::unit_test_main(start_reporting, argc, argv); }
