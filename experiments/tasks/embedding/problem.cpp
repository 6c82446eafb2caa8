#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/experiments/reference/tall_reference.h"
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

// With zeros at its end. Each factor in turn must leave a matrix of rank 1.
bool is_kronecker_product(arma::mat x, Index order) {
  const Index length = khatri_rao_length(order, x.n_elem);
  for (Index factor = 1; factor < order && x.n_elem > length; ++factor) {
    x.reshape(length, (x.n_elem + length - 1) / length);
    const SvdFactors<double> svd = thin_svd(x);
    if (svd.values[1] > 1e-10 * svd.values[0]) return false;
    x = svd.right.col(0);
  }
  return true;
}

class EmbeddingProblem final : public Problem {
 public:
  explicit EmbeddingProblem(const Preparation& preparation)
      : a_(real_matrix(preparation.matrix).a) {
    const auto ranges = static_cast<std::size_t>(std::ranges::count_if(
        preparation.variants, [](const Variant* one) { return embeds_range(*one); }));
    if (ranges == 0 || ranges < preparation.variants.size()) find_distances();
    if (ranges > 0) find_range(preparation);
    for (const Variant* variant : preparation.variants) {
      if (!takes_khatri_rao(*variant)) continue;
      const arma::vec x = embeds_range(*variant) ? range_direction() : points_direction();
      if (!x.is_empty() && is_kronecker_product(x, sketch_options(variant->arguments).order))
        facts[kronecker_fact(*variant)] = {1};
    }
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    const CountingOperator<double> a(*a_);
    Scoring trial{{request, facts}};
    arma::mat images = trial.solve<Solver>(
        a, [](const Answer& answer) { return answer.matrix(answer.or_x("points")); });
    trial.cost = a.cost();
    const Index dimension =
        trial.arguments.has("samples") ? trial.arguments.count("samples") : images.n_cols;
    const bool of_range = embeds_range(request.variant);
    require_result(images, of_range ? dimension : a.rows(), of_range ? a.cols() : dimension,
                   "the embedding");
    save_array(request.save, "points", images);
    of_range ? score_range(images, trial) : score_points(std::move(images), trial);
    return measure(metrics_, trial);
  }

 private:
  void find_distances() {
    const arma::vec lengths = a_->row_norms();
    require_in_range(lengths.max(), "the longest row");
    distances_.resize(a_->rows());
    double closeness = 1;
    for_row_distances(*a_, [&](Index j, arma::vec distances) {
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

  void find_range(const Preparation& preparation) {
    range_ = tall_reference(real_matrix(preparation.matrix), preparation);
    const arma::vec& values = range_.values;
    const double noise = rounding_level(a_->rows(), a_->cols()) *
                         (values.is_empty() ? 1 : values.front() / values.back());
    is_ill_conditioned_ = noise > 1e-9;
    facts["rank"] = {static_cast<double>(values.n_elem)};
    facts["basis_rounding"] = {noise};
    facts["leverage_squares"] = {
        arma::accu(arma::square(range_.row_squares(arma::ones(values.n_elem))))};
  }

  // These are empty unless the range is a line, or all points lie on one.
  [[nodiscard]] arma::vec range_direction() const {
    return range_.values.n_elem == 1 ? arma::vec(range_.left->to_dense()) : arma::vec();
  }

  [[nodiscard]] arma::vec points_direction() const {
    const auto from_first = [&](Index j) { return j > 0 ? distances_[j][0] : 0; };
    const Indices rows = index_range(0, a_->rows());
    const Index farthest = *std::ranges::max_element(rows, {}, from_first);
    const arma::mat ends = a_->select_rows({0, farthest});
    arma::vec x = (ends.row(1) - ends.row(0)).t();
    if (normalize(x) == 0) return {};
    const arma::vec along = a_->multiply(x);
    const auto is_on_line = [&](Index j) {
      return std::abs(along[j] - along[0]) >= (1 - 1e-13) * from_first(j);
    };
    return std::ranges::all_of(rows, is_on_line) ? x : arma::vec();
  }

  void score_points(arma::mat images, Scoring& trial) const {
    if (pairs_ == 0) return;
    double sum = 0;
    for_row_distances(DenseOperator<double>(std::move(images)),
                      [&](Index j, const arma::vec& found) {
                        for (Index i = 0; i < j; ++i) {
                          if (distances_[j][i] == 0) continue;
                          const double ratio = found[i] / distances_[j][i];
                          const double distortion = std::abs(ratio * ratio - 1);
                          trial.largest = std::max(trial.largest.value_or(0), distortion);
                          sum += distortion;
                        }
                      });
    trial.mean = sum / pairs_;
  }

  // S U is S A V Sigma^-1. Where that would magnify rounding errors, the method embeds U itself.
  void score_range(const arma::mat& images, Scoring& trial) const {
    if (range_.values.is_empty()) return;
    const TrialRequest& request = trial.request;
    trial.stretches =
        singular_values(is_ill_conditioned_ && request.answer == nullptr
                            ? request.variant.solver<Solver>()(*range_.left, trial.arguments,
                                                               RandomStream(request.seed))
                            : divide_columns(product(images, range_.right), range_.values));
    trial.stretches.resize(range_.values.n_elem);
    const arma::vec distortions = arma::abs(arma::square(trial.stretches) - 1);
    trial.largest = distortions.max();
    trial.mean = arma::mean(distortions);
  }

  std::shared_ptr<const Operator<double>> a_;
  std::vector<arma::vec> distances_;  // from each row to those above it; 0 for equal points
  double pairs_ = 0;
  TallSvd range_;
  bool is_ill_conditioned_ = false;
  std::vector<Metric> metrics_ = metrics();
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<EmbeddingProblem>(preparation);
}

}  // namespace sketchlab::embedding
