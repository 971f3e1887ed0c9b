#include "interruption.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace galbe::cli {
namespace {

std::atomic<int> caught_signal{0};

}  // namespace

void interrupt(int signal) { caught_signal = signal; }

int interruption() { return caught_signal; }

void catch_interruptions() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    ::sigaction(signal, nullptr, &action);
    if (signal == SIGHUP && action.sa_handler == SIG_IGN) continue;  // under nohup
    action.sa_handler = interrupt;
    action.sa_flags = SA_RESTART;
    ::sigaction(signal, &action, nullptr);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size becomes an error, as a full disk is
}

}  // namespace galbe::cli
