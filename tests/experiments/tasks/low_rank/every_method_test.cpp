// The properties that a method is held to by being registered with the task low_rank.
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/scoring.h"
#include "sketchlab/tests/support/matrices.h"
#include "sketchlab/tests/support/operator_forms.h"
#include "sketchlab/tests/support/property.h"
#include "sketchlab/tests/support/variants.h"

namespace sketchlab::low_rank {
namespace {

// Every variant must recover a matrix of rank k, but for two estimators that are unbiased and not
// exact, and for a discrete sketch of only k rows, which can repeat one.
bool promises_recovery(const Method& method, const Settings& settings) {
  if (method.name == "lupp_cx") return settings.empty();
  using Setting = Settings::value_type;
  return !contains(settings, Setting("weighting", "squared")) &&
         !contains(settings, Setting("core", "sampled"));
}

// One variant of a method, on one random matrix that it takes.
template <typename Scalar>
class Subject {
 public:
  Subject(const Method& method, Settings settings, bool low_rank) {
    const Index rows = any_between(24, 34);
    const bool psd = solver_of({&method}).needs_psd;
    const Index cols = psd ? rows : any_between(24, 34);
    const Index k = any_between(1, 4);
    const Index seed = any_between(1, 1'000'000);
    Matrix<Scalar> root = random_matrix<Scalar>(rows, low_rank ? k : cols, seed);
    if (!low_rank) root(arma::find(arma::abs(root) < 0.25)).zeros();
    matrix = psd        ? root * root.t()
             : low_rank ? root * random_matrix<Scalar>(k, cols, seed + 1)
                        : root;
    stream = RandomStream(seed);

    // With 40 draws, too few distinct ones for rank 4 would be a miracle.
    const bool draws = low_rank && find_named(method.parameters, "distribution") != nullptr;
    settings.insert({{"k", std::to_string(k)},
                     {"tolerance", low_rank ? "1e-10" : "0.4"},
                     {"samples", draws ? "40" : "3*k"},
                     {"fraction", low_rank ? "1" : "0.5"},
                     {"accuracy", low_rank ? "1e-12" : "1e-6"},
                     {"max_iterations", low_rank ? "2000" : "30"}});
    variant = variant_with(method, settings, rows, cols, cols);
    RC_LOG() << variant.arguments.label() << ", " << rows << " x " << cols << ", seed " << seed
             << '\n';
  }

  [[nodiscard]] Approximation<Scalar> solve(const Operator<Scalar>& a) const {
    if constexpr (kIsComplex<Scalar>) {
      return solver_of(variant).complex(a, variant.arguments, stream);
    } else {
      return solver_of(variant).real(a, variant.arguments, stream);
    }
  }

  [[nodiscard]] Matrix<Scalar> result_on(const Operator<Scalar>& a) const {
    const Approximation<Scalar> factors = solve(a);
    return product_with_adjoint(factors.left, factors.weighted_right());
  }

  [[nodiscard]] Matrix<Scalar> result() const { return result_on(DenseOperator<Scalar>(matrix)); }

  Matrix<Scalar> matrix;
  Variant variant;
  RandomStream stream{0};
};

template <typename Scalar>
double relative_difference(const Matrix<Scalar>& found, const Matrix<Scalar>& wanted) {
  return difference(found, wanted) / std::max(1.0, arma::mat(arma::abs(wanted)).max());
}

class EveryMethod : public testing::TestWithParam<std::string> {
 protected:
  template <typename Property>
  void for_all_subjects(bool low_rank, const Property& property,
                        bool (*is_covered)(const Method&, const Settings&) = nullptr) {
    const std::vector<Method> all = methods();
    const Method& method = *find_named(all, GetParam());
    std::set<Settings> variants = declared_variants(method);
    if (is_covered != nullptr)
      std::erase_if(variants, [&](const Settings& one) { return !is_covered(method, one); });
    ASSERT_FALSE(variants.empty());
    const auto check = [&] {
      for (const Settings& settings : variants) {
        property(Subject<double>(method, settings, low_rank));
        if (solver_of({&method}).complex) property(Subject<Complex>(method, settings, low_rank));
      }
    };
    with_threads(1, [&] { check_property(check, 4); });
  }
};

TEST_P(EveryMethod, RecoversExactRank) {
  const auto is_recovered = [](const auto& subject) {
    RC_ASSERT(relative_difference(subject.result(), subject.matrix) < 1e-9);
  };
  for_all_subjects(true, is_recovered, promises_recovery);
}

TEST_P(EveryMethod, LeavesItsInputAndKeepsTheShapeItDeclares) {
  for (const bool low_rank : {true, false}) {
    for_all_subjects(low_rank, []<typename Scalar>(const Subject<Scalar>& subject) {
      const DenseOperator<Scalar> a(subject.matrix);
      const Approximation<Scalar> factors = subject.solve(a);
      RC_ASSERT(difference(a.matrix(), subject.matrix) == 0);
      RC_ASSERT(factors.left.n_rows == a.rows() && factors.right.n_rows == a.cols());
      RC_ASSERT(factors.left.n_cols <= largest_rank_of(subject.variant, {a.rows(), a.cols()}));
      RC_ASSERT(!factors.left_is_orthonormal || orthonormality_error(factors.left) < 1e-13);
      RC_ASSERT(!factors.right_is_orthonormal || orthonormality_error(factors.right) < 1e-13);
    });
  }
}

TEST_P(EveryMethod, DependsOnItsSeedAloneAndOnlyIfItSaysSo) {
  for_all_subjects(false, [](auto subject) {
    const auto first = subject.result();
    RC_ASSERT(difference(subject.result(), first) == 0);
    bool varies = false;
    for (Index other = 0; other < 8 && !varies; ++other) {
      subject.stream = subject.stream.child(other);
      varies = difference(subject.result(), first) != 0;
    }
    const MatrixShape shape{.rows = first.n_rows, .cols = first.n_cols, .why_not_psd = ""};
    RC_ASSERT(varies !=
              subject.variant.method->feasibility(subject.variant.arguments, shape).deterministic);
  });
}

TEST_P(EveryMethod, ScalesWithTheMatrix) {
  for_all_subjects(false, []<typename Scalar>(const Subject<Scalar>& subject) {
    const Matrix<Scalar> wanted = subject.result();
    for (const double scale : {1e160, 1e-160}) {
      Subject<Scalar> scaled = subject;
      scaled.matrix *= scale;
      for (Argument& argument : scaled.variant.arguments.entries) {
        const bool absolute =
            argument.name == "tolerance" && subject.variant.arguments.has("probes");
        if (absolute) std::get<double>(argument.value) *= scale;
      }
      RC_ASSERT(relative_difference<Scalar>(scaled.result() * (1 / scale), wanted) < 1e-8);
    }
  });
}

TEST_P(EveryMethod, GivesOneResultInEveryStorage) {
  for_all_subjects(false, [](const auto& subject) {
    const auto wanted = subject.result();
    for (const auto& form : in_every_form(subject.matrix)) {
      RC_ASSERT(relative_difference(subject.result_on(*form), wanted) < 1e-8);
    }
  });
}

// One that works from a kernel's points sees no matrix, and pytest covers it.
std::vector<std::string> methods_on_a_matrix() {
  std::vector<Method> all = methods();
  std::erase_if(all, [](const Method& method) { return !solver_of({&method}).real; });
  return names_of(all);
}

INSTANTIATE_TEST_SUITE_P(LowRank, EveryMethod, testing::ValuesIn(methods_on_a_matrix()),
                         [](const auto& one) { return one.param; });

}  // namespace
}  // namespace sketchlab::low_rank
