#include "boundary.hpp"

#include <algorithm>
#include <cstring>
#include <galbe/version.hpp>

namespace galbe::capi {

remark with_warnings(const std::vector<std::string>& warnings) {
  remark said;
  for (const std::string& each : warnings)
    said.message += (said.message.empty() ? "" : "\n") + each;
  return said;
}

galbe_status report(galbe_error* error, galbe_status status, const char* message) noexcept {
  if (error != nullptr) {
    const std::size_t size = std::min(std::strlen(message), sizeof error->message - 1);
    *std::copy_n(message, size, error->message) = 0;
  }
  return status;
}

galbe_status report_exception(galbe_error* error) noexcept {
  try {
    throw;
  } catch (const parameter_error& cause) {
    return report(error, GALBE_OUTSIDE_DOMAIN, cause.what());
  } catch (const argument_error& cause) {
    return report(error, GALBE_BAD_ARGUMENT, cause.what());
  } catch (const file_error& cause) {
    return report(error, GALBE_BAD_FILE, cause.what());
  } catch (const numeric_error& cause) {
    return report(error, GALBE_NO_RESULT, cause.what());
  } catch (const std::bad_alloc&) {
    return report(error, GALBE_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& cause) {
    return report(error, GALBE_FAILURE, cause.what());
  } catch (...) {
    return report(error, GALBE_FAILURE, "a callback threw an exception");
  }
}

}  // namespace galbe::capi

const char* galbe_version() { return GALBE_VERSION; }
