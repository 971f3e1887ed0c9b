#include <galbe/domains/io/mesh_formats.hpp>

#include "target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace galbe::io;
  return fuzz::attempt(data, size, [](std::string_view bytes) {
    const auto m = parse_off(decode_text(bytes), "input");
    fuzz::must_read_back([&] { return parse_off(format_off(m), "output").faces_ == m.faces_; });
  });
}
