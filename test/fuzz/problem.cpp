#include <galbe/domains/io/problem_file.hpp>

#include "target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace galbe::io;
  return fuzz::attempt(data, size, [](std::string_view bytes) {
    const problem_file file = parse_problem(decode_text(bytes), "input");
    fuzz::must_read_back([&] {
      const problem_file again = parse_problem(format_problem(file, file.task.shapes), "output");
      return again.task.constraints.size() == file.task.constraints.size();
    });
  });
}
