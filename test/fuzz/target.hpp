#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <galbe/domains/io/text.hpp>

namespace fuzz {

/// Runs `read` on the input. Refusing it with a galbe::error is right; any other end is a fault.
template <class Read>
int attempt(const std::uint8_t* data, std::size_t size, Read read) {
  try {
    read(std::string_view(reinterpret_cast<const char*>(data), size));
  } catch (const galbe::error&) {
  }
  return 0;
}

/// What a reader accepted and a writer wrote must read again: `reread` returns whether it is the
/// same.
template <class Reread>
void must_read_back(Reread reread) {
  try {
    if (reread()) return;
    std::puts("what was written reads back differently");
  } catch (const galbe::error& cause) {
    std::printf("what was written is refused: %s\n", cause.what());
  }
  std::fflush(stdout);
  std::abort();
}

}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
