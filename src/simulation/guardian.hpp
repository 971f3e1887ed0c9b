#pragma once

#include <sys/types.h>

// A guardian is a process between the caller and a simulation. It shares a socket with the caller,
// the lifeline. A byte on it asks the guardian to end the simulation; its closing means that the
// caller is dead, and the guardian then removes the simulation's folder as well.
namespace galbe::simulation {

/// Everything is prepared by the caller: the child of a threaded program may not allocate.
struct guardian_orders {
  const char* program;
  char* const* arguments;
  char* const* environment;
  const char* folder;
  int input;
  int out;
  int err;
  int lifeline;
};

/// Sent up the lifeline when the simulation and all its descendants are gone.
struct guardian_report {
  int start_error = 0;  ///< an errno
  int wait_status = 0;
};

/// Returns the guardian's process id, or -1 with errno set.
pid_t start_guardian(const guardian_orders& orders);

}  // namespace galbe::simulation
