// Sketchlab's side of against_sklearn.py: rsvd_timer MATRIX FOLDER THREADS K P Q.
// For each seed on stdin it writes the factors into the folder and prints the seconds of `rsvd`.
#include <chrono>
#include <iostream>

#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/low_rank/rsvd.h"
#include "sketchlab/generators/files/formats.h"
#include "sketchlab/generators/files/matrix_file.h"

namespace sketchlab {
namespace {

void serve(const std::vector<std::string>& arguments) {
  const TestMatrix matrix = read_matrix_file(arguments.at(0));
  const Operator<double>& a = *std::get<TypedMatrix<double>>(matrix.typed).a;
  const std::filesystem::path folder = arguments.at(1);
  const RsvdOptions options{.rank = std::stoul(arguments.at(3)),
                            .oversampling = std::stoul(arguments.at(4)),
                            .power_steps = std::stoul(arguments.at(5))};
  with_threads(std::stoi(arguments.at(2)), [&] {
    for (std::uint64_t seed = 0; std::cin >> seed;) {
      const auto start = std::chrono::steady_clock::now();
      const RsvdResult<double> svd = rsvd(a, options, RandomStream(seed));
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      write_npy(folder / "left.npy", DenseOperator<double>(svd.left));
      write_npy(folder / "values.npy", DenseOperator<double>(svd.values));
      write_npy(folder / "right.npy", DenseOperator<double>(svd.right));
      std::cout << elapsed.count() << std::endl;
    }
  });
}

}  // namespace
}  // namespace sketchlab

int main(int argc, char** argv) {
  try {
    sketchlab::serve({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "rsvd_timer: " << error.what() << '\n';
    return 2;
  }
}
