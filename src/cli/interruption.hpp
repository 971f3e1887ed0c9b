#pragma once

namespace galbe::cli {

/// From now on Ctrl-C, SIGTERM and a hang-up ask the search to end, instead of ending the program.
void catch_interruptions();

/// The signal that asked, or 0.
int interruption();

/// Acts as if `signal` had come.
void interrupt(int signal);

}  // namespace galbe::cli
