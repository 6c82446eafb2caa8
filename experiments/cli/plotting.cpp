#include "sketchlab/experiments/cli/plotting.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "sketchlab/experiments/store/build_stamp.h"

namespace sketchlab {
namespace {

// Both first drop the current folder from the path, so no stray file there is imported.
constexpr const char* kProbeScript =
    "import sys; sys.path[:] = filter(None, sys.path); import importlib.util as u; "
    "sys.exit(not all(map(u.find_spec, ['matplotlib', 'pandas'])))";
constexpr const char* kLaunchScript =
    "import sys; sys.path[:] = [sys.argv.pop(1), *filter(None, sys.path)]; import runpy; "
    "runpy.run_module('plotting', run_name='__main__')";

bool program_succeeds(std::vector<std::string> words, bool quiet) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (quiet) posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::fflush(stdout);
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

std::string draw_figures(const std::filesystem::path& folder) {
  const char* chosen = std::getenv("SKETCHLAB_PYTHON");
  const bool overridden = chosen != nullptr && *chosen != '\0';
  // The python3 first on PATH may lack the system's modules.
  const std::vector<std::string> candidates =
      overridden ? std::vector<std::string>{chosen}
                 : std::vector<std::string>{"python3", "/usr/bin/python3", "python"};
  for (const std::string& python : candidates) {
    if (!program_succeeds({python, "-c", kProbeScript}, true)) continue;
    const bool drawn = program_succeeds(
        {python, "-c", kLaunchScript, build_stamp::kSourceFolder, "--", folder}, false);
    return drawn ? "" : "the plotting package failed under " + python;
  }
  return overridden ? "SKETCHLAB_PYTHON is " + candidates[0] +
                          ", which is not a Python with matplotlib and pandas"
                    : "no Python has matplotlib and pandas; install them, or set SKETCHLAB_PYTHON";
}

}  // namespace sketchlab
