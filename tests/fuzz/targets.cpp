// libFuzzer targets; FUZZ_TARGET names one. Any input must be read, or refused with an InputError.
#include <unistd.h>

#include <cstdlib>

#include "sketchlab/experiments/config/load.h"
#include "sketchlab/experiments/config/plan.h"
#include "sketchlab/generators/files/matrix_file.h"
#include "sketchlab/generators/files/nested_input.h"
#include "sketchlab/support/file_io.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab {
namespace {

struct Scratch {
  Scratch() { create_folder(folder); }
  ~Scratch() { remove_all(folder); }

  [[nodiscard]] std::filesystem::path with(const std::string& name, std::string_view bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
    return folder / name;
  }

  std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("fuzz-" + std::to_string(getpid()));
};

const Scratch& scratch() {
  static const Scratch one;
  return one;
}

template <typename Read>
void try_reading(const Read& read) {
  try {
    read();
  } catch (const InputError&) {
    return;
  }
}

void require_sound(const TestMatrix& matrix) {
  std::visit(
      [](const auto& typed) {
        const Index entries = typed.a->rows() * typed.a->cols();
        if (entries == 0 || (entries < 10000 && !typed.a->to_dense().is_finite())) std::abort();
      },
      matrix.typed);
}

void fuzz_matrix(std::string_view bytes) {
  try_reading([&] { require_sound(read_matrix_file({"input", std::string(bytes)})); });
  const Arguments settled{{{"header", bytes.size() % 2 == 0},
                           {"decimal", std::string("comma")},
                           {"missing", std::string("mean")}}};
  try_reading([&] { require_sound(read_matrix_file({"input.csv", std::string(bytes)}, settled)); });
  try_reading([&] { read_weights({{{"weights", scratch().with("weights", bytes)}}}, "weights"); });
}

// The other targets are named by a value of `format`, and so need not find its signature.
void fuzz_format(const std::string& format, std::string_view bytes) {
  Arguments keys{{{"format", format}}};
  if (format == "table" && bytes.size() % 2 == 0)
    keys.entries.insert(keys.entries.end(), {{"amounts", true},
                                             {"missing", std::string("drop")},
                                             {"row_names", bytes.size() % 4 == 0}});
  if (format == "edge_list" && bytes.size() % 2 == 0) keys.entries.push_back({"symmetric", true});
  try_reading([&] { require_sound(read_matrix_file({"input", std::string(bytes)}, keys)); });
}

// The .fam, .bim, labels and .bed follow each other, with a bar after each of the first three.
void fuzz_plink(std::string_view bytes) {
  const auto next_file = [&](const char* name) {
    const std::string_view part = bytes.substr(0, bytes.find('|'));
    bytes.remove_prefix(std::min(bytes.size(), part.size() + 1));
    return scratch().with(name, part);
  };
  next_file("a.fam");
  next_file("a.bim");
  const Arguments keys{{{"labels", next_file("a.pop")}}};
  try_reading([&] { require_sound(read_matrix_file(scratch().with("a.bed", bytes), keys)); });
}

// It opens no file that the config names, and runs nothing.
void fuzz_config(std::string_view bytes) {
  const MetadataSource metadata{[](const std::filesystem::path&) { return std::string(32, '0'); },
                                [](const PlannedMatrix& matrix) {
                                  return matrix.arguments.files().empty()
                                             ? matrix_shape(*matrix.generator, matrix.arguments)
                                             : MatrixShape{9, 9};
                                }};
  try_reading([&] {
    const Registry& registry = builtin_registry();
    const Plan plan = make_plan(load_config(scratch().with("c.yaml", bytes), {}, registry).root,
                                registry, metadata);
    const std::string stored = to_yaml(plan.config);
    try {
      if (to_yaml(parse_yaml(stored, "stored")) != stored) std::abort();
    } catch (const InputError&) {
      std::abort();  // a results folder with this config could not be opened
    }
  });
}

}  // namespace
}  // namespace sketchlab

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::map<std::string, void (*)(std::string_view)> targets{
      {"matrix", sketchlab::fuzz_matrix},
      {"plink", sketchlab::fuzz_plink},
      {"config", sketchlab::fuzz_config}};
  const char* name = std::getenv("FUZZ_TARGET");
  const std::string target = name != nullptr ? name : "matrix";
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  targets.contains(target) ? targets.at(target)(bytes) : sketchlab::fuzz_format(target, bytes);
  return 0;
}

#ifndef SKETCHLAB_FUZZING
// Without libFuzzer it runs the files that it is given.
int main(int argc, char** argv) {
  for (int i = 1; i < argc; ++i) {
    const std::string bytes = sketchlab::read_file(argv[i]);
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  }
}
#endif
