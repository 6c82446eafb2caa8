#include "sketchlab/generators/synthetic/points.h"

#include <numbers>

#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/generators/files/matrix_file.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab {
namespace {

arma::mat cube_points(Index dimension, Index count, const RandomStream& stream) {
  RandomSequence random(stream);
  arma::mat points(dimension, count);
  for (double& coordinate : points) coordinate = random.uniform();
  return points;
}

arma::mat circle_points(Index count) {
  arma::mat points(2, count);
  for (Index j = 0; j < count; ++j) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(j) / static_cast<double>(count);
    points(0, j) = std::cos(angle);
    points(1, j) = std::sin(angle);
  }
  return points;
}

arma::mat cluster_points(const Arguments& arguments, Index count, const RandomStream& stream) {
  const Index dimension = arguments.count("dimension");
  const arma::mat centers =
      cube_points(dimension, std::min<Index>(count, arguments.count("clusters")), stream.child(0));
  arma::mat points =
      arguments.real("spread") * gaussian_matrix<double>(dimension, count, stream.child(1));
  for (Index j = 0; j < count; ++j) points.col(j) += centers.col(j % centers.n_cols);
  return points;
}

arma::mat file_points(const Arguments& arguments) {
  const TestMatrix file = read_matrix_file(arguments.file("points_file"));
  const auto* real = std::get_if<TypedMatrix<double>>(&file.typed);
  if (real == nullptr) throw ArgumentError("points_file", "points must be real, not complex");
  return real->a->to_dense().t();
}

}  // namespace

std::vector<Parameter> point_parameters() {
  return {
      {.name = "points",
       .type = ParameterType::kChoice,
       .help = "uniform in the unit cube; evenly spaced on the unit circle; Gaussian clusters; "
               "targets and sources in two unit cubes; or read from points_file",
       .fallback = "cube",
       .choices = {"cube", "circle", "clusters", "two_boxes", "file"}},
      {.name = "rows",
       .help = "number of targets",
       .min = 1,
       .max = kLargestDimension,
       .only_if = {"points", {"cube", "circle", "clusters", "two_boxes"}}},
      {.name = "cols",
       .help = "number of sources; in a cube or clusters, source j is target j",
       .fallback = "rows",
       .min = 1,
       .max = kLargestDimension,
       .only_if = {"points", {"cube", "circle", "clusters", "two_boxes"}}},
      {.name = "dimension",
       .help = "coordinates of a point",
       .fallback = "2",
       .min = 1,
       .max = 1e6,
       .only_if = {"points", {"cube", "clusters", "two_boxes"}}},
      {.name = "clusters",
       .help = "number of clusters, with centres uniform in the unit cube",
       .fallback = "5",
       .min = 1,
       .only_if = {"points", {"clusters"}}},
      {.name = "spread",
       .type = ParameterType::kReal,
       .help = "standard deviation within a cluster",
       .fallback = "0.05",
       .min = 0,
       .only_if = {"points", {"clusters"}}},
      {.name = "separation",
       .type = ParameterType::kReal,
       .help = "the gap between the two cubes",
       .fallback = "1",
       .min = 0,
       .only_if = {"points", {"two_boxes"}}},
      {.name = "points_file",
       .type = ParameterType::kFile,
       .help = "a matrix file with a point in each row",
       .only_if = {"points", {"file"}}},
  };
}

std::pair<Index, Index> point_counts(const Arguments& arguments) {
  const Index rows =
      arguments.has("rows") ? arguments.count("rows") : file_points(arguments).n_cols;
  return {rows, arguments.has("cols") ? arguments.count("cols") : rows};
}

PointSets make_points(const Arguments& arguments, const RandomStream& stream) {
  const std::string& kind = arguments.choice("points");
  if (kind == "file") {
    const arma::mat points = file_points(arguments);
    return {points, points};
  }
  const Index rows = arguments.count("rows");
  const Index cols = arguments.count("cols");
  if (kind == "circle") return {circle_points(rows), circle_points(cols)};
  const Index dimension = arguments.count("dimension");
  if (kind == "two_boxes") {
    PointSets sets{cube_points(dimension, rows, stream.child(0)),
                   cube_points(dimension, cols, stream.child(1))};
    sets.sources.row(0) += 1 + arguments.real("separation");
    return sets;
  }
  const Index count = std::max(rows, cols);
  const arma::mat points = kind == "cube" ? cube_points(dimension, count, stream.child(0))
                                          : cluster_points(arguments, count, stream);
  return {points.head_cols(rows), points.head_cols(cols)};
}

}  // namespace sketchlab
