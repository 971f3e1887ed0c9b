#include "cad.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::read_and_rewrite(data, size, galbe::io::parse_dxf);
}
