#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/tasks/embedding/embedding_task.h"

namespace sketchlab::embedding {
namespace {

// Points closer than this share of their lengths count as equal: rounding would decide their ratio.
constexpr double kEqualShare = 1e-10;

// Calls use(j, d), where d[i] is the distance between the rows i < j. It comes from the Gram
// matrix, except where |x|^2 + |y|^2 - 2 x.y cancels or underflows.
template <typename Use>
void for_row_distances(const Operator<double>& points, const Use& use) {
  const arma::vec lengths = points.row_norms();
  const double scale = reciprocal_scale(lengths.max());
  const arma::vec squares = arma::square(scale * lengths);
  const Index together = std::clamp<Index>((1 << 22) / points.cols(), 1, 128);
  for (Index begin = 0; begin < points.rows(); begin += together) {
    const Index end = std::min(points.rows(), begin + together);
    const arma::mat block = points.select_rows(index_range(begin, end)).t();
    const arma::mat gram = points.multiply(scale * block);
    for (Index j = begin; j < end; ++j) {
      arma::vec distances(j, arma::fill::none);
      std::vector<Index> close;
      for (Index i = 0; i < j; ++i) {
        const double sum = squares[i] + squares[j];
        const double square = sum - 2 * scale * gram.at(i, j - begin);
        distances[i] = std::sqrt(std::max(square, 0.0)) / scale;
        if (square < 1e-6 * sum + 1e-20 && lengths[i] + lengths[j] > 0) close.push_back(i);
      }
      for (Index first = 0; first < close.size(); first += together) {
        const Indices part(&close[first], std::min<Index>(together, close.size() - first));
        const arma::mat others = points.select_rows(part).t();
        for (Index t = 0; t < part.n_elem; ++t) {
          distances[part[t]] = frobenius_norm<double>(others.col(t) - block.col(j - begin));
        }
      }
      use(j, distances);
    }
  }
}

class EmbeddingProblem final : public Problem {
 public:
  explicit EmbeddingProblem(const Preparation& preparation)
      : points_(real_matrix(preparation.matrix).a), distances_(points_->rows()) {
    const arma::vec lengths = points_->row_norms();
    require_in_range(lengths.max(), "the longest row");
    double closeness = 1;
    for_row_distances(*points_, [&](Index j, arma::vec distances) {
      for (Index i = 0; i < j; ++i) {
        const double length = lengths[i] + lengths[j];
        if (distances[i] <= kEqualShare * length) {
          distances[i] = 0;
          continue;
        }
        ++pairs_;
        closeness = std::max(closeness, length / distances[i]);
      }
      distances_[j] = std::move(distances);
    });
    facts = {{"pairs", {pairs_}}, {"closeness", {closeness}}};
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    const CountingOperator<double> points(*points_);
    Scoring trial{{request, facts}};
    arma::mat images = trial.solve<Solver>(
        points, [](const Answer& answer) { return answer.matrix(answer.or_x("points")); });
    const Index dimension =
        trial.arguments.has("samples") ? trial.arguments.count("samples") : images.n_cols;
    require_result(images, points.rows(), dimension, "the embedding");
    trial.cost = points.cost();
    save_array(request.save, "points", images);
    if (pairs_ == 0) return measure(metrics_, trial);
    for_row_distances(DenseOperator<double>(std::move(images)),
                      [&](Index j, const arma::vec& found) {
                        for (Index i = 0; i < j; ++i) {
                          if (distances_[j][i] == 0) continue;
                          const double ratio = found[i] / distances_[j][i];
                          const double distortion = std::abs(ratio * ratio - 1);
                          trial.largest = std::max(trial.largest.value_or(0), distortion);
                          trial.sum += distortion;
                        }
                      });
    return measure(metrics_, trial);
  }

 private:
  std::shared_ptr<const Operator<double>> points_;
  std::vector<arma::vec> distances_;  // from each row to those above it; 0 for equal points
  double pairs_ = 0;
  std::vector<Metric> metrics_ = metrics();
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<EmbeddingProblem>(preparation);
}

}  // namespace sketchlab::embedding
