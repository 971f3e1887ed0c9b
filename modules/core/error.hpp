#pragma once

#include <galbe/modules/core/api.hpp>
#include <galbe/modules/core/text.hpp>
#include <stdexcept>

namespace galbe {

/// The base of everything that Galbe throws.
struct GALBE_API error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An argument breaks a function's contract, or passes a stated limit.
struct GALBE_API argument_error : error {
  using error::error;
};

/// A parameter lies outside a spline's domain, or is not a number.
struct GALBE_API parameter_error : argument_error {
  using argument_error::argument_error;
};

/// A file cannot be read, understood or written.
struct GALBE_API file_error : error {
  using error::error;
};

/// The arguments are sound, but no result exists or none meets the tolerance.
struct GALBE_API numeric_error : error {
  using error::error;
};

/// An outside program is missing, or failed where the work cannot go on without it.
struct GALBE_API simulation_error : error {
  using error::error;
};

/// Throws an `Error` whose message is the `parts`, joined. Kept out of line: callers stay small.
template <class Error = argument_error, class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(const Parts&... parts) {
  throw Error(text(parts...));
}

}  // namespace galbe
