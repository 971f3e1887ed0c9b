#pragma once

#include <galbe.h>

#include <functional>
#include <galbe/modules/core/error.hpp>
#include <memory>
#include <vector>

// Where C++ meets C: statuses, messages, and who owns what.
namespace galbe::capi {

/// What a call that did not fail has to say.
struct remark {
  galbe_status status = GALBE_OK;
  std::string message = {};
};

/// A success that carries `warnings`, one a line.
remark with_warnings(const std::vector<std::string>& warnings);

/// Turns the exception being handled into a status and a message.
galbe_status report_exception(galbe_error* error) noexcept;
galbe_status report(galbe_error* error, galbe_status status, const char* message) noexcept;

/// Runs `work`, which returns nothing or a `remark`, and lets no exception out.
template <class Work>
galbe_status guarded(galbe_error* error, Work work) noexcept {
  try {
    remark said;
    if constexpr (std::is_void_v<decltype(work())>) {
      work();
    } else {
      said = work();
    }
    return report(error, said.status, said.message.c_str());
  } catch (...) {
    return report_exception(error);
  }
}

template <class T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) fail(name, " is a null pointer");
  return pointer;
}

/// Checks an array of `count` elements, which may be null if it is empty.
template <class T>
T* required(T* pointer, std::ptrdiff_t count, const char* name) {
  if (count < 0) fail("the size of ", name, " cannot be negative: ", count);
  return count == 0 ? pointer : required(pointer, name);
}

/// `guarded`, for `work(made)` that fills in a structure. `result` may be the input of the work:
/// it is written last, and is empty after a failure.
template <class Result, class Work>
galbe_status making(Result* result, galbe_error* error, Work work) noexcept {
  Result made{};
  const galbe_status status = guarded(error, [&] {
    required(result, "result");
    return work(made);
  });
  if (result != nullptr) *result = made;
  return status;
}

/// Frees the `Owner` behind a structure that Galbe made.
template <class Owner, class Structure>
void release(Structure* structure) {
  if (structure == nullptr || structure->owner == nullptr) return;
  if (auto* owner = static_cast<Owner*>(structure->owner); owner->freed_alone) {
    delete owner;
    *structure = {};
  }
}

/// The base of the owners. One that is a part of another is freed with it.
struct ownership {
  bool freed_alone = true;
};

}  // namespace galbe::capi
