#include <galbe/domains/io/airfoil.hpp>

#include "target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace galbe::io;
  return fuzz::attempt(data, size, [](std::string_view bytes) {
    const std::string content = decode_text(bytes);
    const point_list list = parse_points(content, "input");
    fuzz::must_read_back(
        [&] { return parse_points(format_csv(list.points), "output").points == list.points; });
    parse_airfoil(content, "input");
  });
}
