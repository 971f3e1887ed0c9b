#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

// What the tests and the benchmark of simulations share.
namespace testing {

inline std::vector<std::string> joined(std::vector<std::string> words,
                                       const std::vector<std::string>& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

/// The words that start `count` ranks of `program` on this machine, over shared memory and the
/// loopback only. Open MPI does not run as root, so root runs a copy in `folder` as "nobody".
inline std::vector<std::string> under_mpirun(int count, std::string program,
                                             const std::string& folder) {
  namespace fs = std::filesystem;
  std::vector<std::string> words;
  if (::geteuid() == 0) {
    fs::permissions(folder, fs::perms::all);
    fs::copy_file(program, folder + "/galbe", fs::copy_options::skip_existing);
    program = folder + "/galbe";
    words = {"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"};
  }
  return joined(words, {"env",
                        "-C",
                        folder,
                        "HOME=" + folder,
                        "TMPDIR=" + folder,
                        "mpirun",
                        "--host",
                        "localhost",
                        "--oversubscribe",
                        "--bind-to",
                        "none",
                        "--mca",
                        "plm",
                        "isolated",
                        "--mca",
                        "pml",
                        "ob1",
                        "--mca",
                        "btl",
                        "self,vader",
                        "--mca",
                        "oob_tcp_if_include",
                        "lo",
                        "-n",
                        std::to_string(count),
                        program});
}

/// A program that runs meanwhile in a process group of its own, with its output in a file.
class background_job {
 public:
  background_job(std::vector<std::string> words, const std::string& log) {
    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&streams, 1, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_adddup2(&streams, 1, 2);
    posix_spawnattr_t own_group;
    posix_spawnattr_init(&own_group);
    posix_spawnattr_setflags(&own_group, POSIX_SPAWN_SETPGROUP);
    const int failure =
        posix_spawnp(&number_, pointers[0], &streams, &own_group, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&streams);
    posix_spawnattr_destroy(&own_group);
    if (failure != 0) throw std::runtime_error("cannot start " + words[0]);
  }
  background_job(const background_job&) = delete;
  background_job& operator=(const background_job&) = delete;
  ~background_job() { end(SIGKILL); }

  /// Signals the whole group, as a terminal does; 0 only waits. Returns the exit status, or -1.
  int end(int signal) {
    if (number_ == 0) return -1;
    ::kill(-number_, signal);
    int status = 0;
    ::waitpid(number_, &status, 0);
    number_ = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

 private:
  pid_t number_ = 0;
};

}  // namespace testing
