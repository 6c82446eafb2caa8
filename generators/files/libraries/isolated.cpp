#include "sketchlab/generators/files/libraries/isolated.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"

namespace sketchlab {
namespace {

enum class Ending : char { kMatrix, kInputError, kArgumentError, kInvalidArgument };

// One list of the parts serves both ends of the pipe.
class PipeEnd {
 public:
  PipeEnd(int descriptor, bool is_sending) : descriptor_(descriptor), is_sending_(is_sending) {}

  template <typename... Parts>
  bool pass(Parts&&... parts) {
    return (pass_one(parts) && ...);
  }

  bool pass_matrix(StoredMatrix& stored) {
    return pass(static_cast<StoredLayout&>(stored), stored.values, stored.places, stored.note,
                stored.cautions);
  }

 private:
  template <typename Part>
  bool pass_one(Part& part) {
    if constexpr (std::is_trivially_copyable_v<Part>) {
      return pass_bytes(&part, sizeof part);
    } else {
      std::size_t size = part.size();
      if (!pass_one(size)) return false;
      part.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename Part::value_type>) {
        return pass_bytes(part.data(), size * sizeof part[0]);
      } else {
        return std::ranges::all_of(part, [&](auto& item) { return pass_one(item); });
      }
    }
  }

  bool pass_bytes(void* start, std::size_t size) const {
    for (auto* at = static_cast<char*>(start); size > 0;) {
      const ssize_t done = is_sending_ ? write(descriptor_, at, size) : read(descriptor_, at, size);
      if (done == 0 || (done < 0 && errno != EINTR)) return false;
      at += std::max<ssize_t>(done, 0);
      size -= std::max<ssize_t>(done, 0);
    }
    return true;
  }

  int descriptor_;
  bool is_sending_;
};

int pipe_to_parent = -1;

void lower_limit(int resource, double most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, static_cast<rlim_t>(most));
  setrlimit(resource, &limit);
}

[[noreturn]] void end_child(Ending ending, std::string message, std::string parameter = "") {
  PipeEnd(pipe_to_parent, true).pass(ending, message, parameter);
  _exit(0);
}

[[noreturn]] void be_child(const std::function<StoredMatrix()>& read, double seconds) {
  try {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    lower_limit(RLIMIT_AS, pages * static_cast<double>(sysconf(_SC_PAGESIZE)) + usable_memory());
    lower_limit(RLIMIT_CPU, seconds);
    lower_limit(RLIMIT_CORE, 0);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    StoredMatrix stored = read();
    PipeEnd end(pipe_to_parent, true);
    _exit(end.pass(Ending::kMatrix) && end.pass_matrix(stored) ? 0 : 1);
  } catch (const ArgumentError& error) {
    end_child(Ending::kArgumentError, error.what(), error.parameter());
  } catch (const InputError& error) {
    end_child(Ending::kInputError, error.what());
  } catch (const std::bad_alloc&) {
    abandon_reading("reading it needs more than the memory");
  } catch (const std::exception& error) {
    abandon_reading(error.what());
  }
}

struct Child {
  pid_t id = -1;
  std::array<int, 2> pipe{-1, -1};

  ~Child() {
    close(pipe[0]);
    if (id > 0) kill(id, SIGKILL);
    while (id > 0 && waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
};

StoredMatrix from_child(MatrixFile& file, const std::function<StoredMatrix()>& read) {
  // Compression can hide a thousand times the file's size.
  const double seconds = 10 + static_cast<double>(file.bytes().size()) / 2e4;
  Child child;
  if (pipe2(child.pipe.data(), O_CLOEXEC) == 0) child.id = fork();
  if (child.id == 0) {
    close(child.pipe[0]);
    pipe_to_parent = child.pipe[1];
    be_child(read, seconds);
  }
  const int cause = errno;
  close(child.pipe[1]);
  if (child.id < 0) refuse_reading(file.path, cause);
  PipeEnd end(child.pipe[0], false);
  Ending ending{};
  StoredMatrix stored;
  std::string message;
  std::string parameter;
  if (!end.pass(ending) ||
      !(ending == Ending::kMatrix ? end.pass_matrix(stored) : end.pass(message, parameter)))
    throw InvalidArgument(
        "it is damaged: the library that reads it crashed, or ran out of time or memory");
  if (ending == Ending::kMatrix) return stored;
  if (ending == Ending::kArgumentError) throw ArgumentError(parameter, message);
  if (ending == Ending::kInputError) throw InputError(message);
  throw InvalidArgument(message);
}

}  // namespace

TestMatrix read_isolated(MatrixFile& file, const std::function<StoredMatrix()>& read) {
  return to_test_matrix(from_child(file, read));
}

void forbid_opening_files() { lower_limit(RLIMIT_NOFILE, 0); }

void abandon_reading(const std::string& cause) { end_child(Ending::kInvalidArgument, cause); }

}  // namespace sketchlab
