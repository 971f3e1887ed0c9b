#pragma once

#include <boost/test/unit_test.hpp>
#include <functional>
#include <string>
#include <vector>

namespace testing {

/// The message of the galbe::error that `action` throws; "(no error)" if it throws none.
std::string error_of(const std::function<void()>& action);

/// For BOOST_TEST; a failure shows both texts.
boost::test_tools::assertion_result contains(const std::string& whole, const std::string& part);

/// Decorators that skip a case without $GALBE_TEST_DATA, or without a program on the PATH.
boost::unit_test::decorator::precondition needs_data();
boost::unit_test::decorator::precondition needs_program(const std::string& name);

/// A path under $GALBE_TEST_DATA, and the sorted paths of the files in a folder there.
std::string data_file(const std::string& relative);
std::vector<std::string> data_files(const std::string& folder);

std::string read_file(const std::string& path);

/// A new folder that is removed with its content.
class scratch_folder {
 public:
  scratch_folder();
  scratch_folder(const scratch_folder&) = delete;
  scratch_folder& operator=(const scratch_folder&) = delete;
  ~scratch_folder();

  std::string path(const std::string& name = "") const;
  /// Returns the path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::string root_;
};

struct outcome {
  int status;
  std::string out;
  std::string err;

  /// The value of a "key: value" line; throws if there is none.
  std::string value(const std::string& key) const;
  double number(const std::string& key) const;
  /// Standard output as rows of numbers.
  std::vector<std::vector<double>> rows() const;
};

/// Runs a program to its end, with `input` on its standard input.
outcome run(const std::vector<std::string>& words, const std::string& input = "");

/// The `galbe` of this build.
std::string galbe_program();
outcome run_galbe(std::vector<std::string> words, const std::string& input = "");

}  // namespace testing
