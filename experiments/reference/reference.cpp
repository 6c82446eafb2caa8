#include "sketchlab/experiments/reference/reference.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/experiments/methods/method_tools.h"
#include "sketchlab/experiments/reference/cache.h"
#include "sketchlab/experiments/reference/leading.h"
#include "sketchlab/support/memory.h"

namespace sketchlab {
namespace {

// Of ||A||. A value that comes from its square is right to 1e-6 down to here.
constexpr double kLeastUnrefined = 1e-4;

// Up to this side the Gram matrix and its eigenpairs cost no more than some tens of trials, and
// then make the scoring of each nearly free.
constexpr Index kShortSide = 1536;

// Of a matrix that is too large to copy, each pass is so costly that a longer side still pays.
bool forms_gram(const MatrixShape& shape) {
  const bool cheap_products =
      shape.storage == Storage::kSparse || shape.storage == Storage::kImplicit;
  return !shape.is_complex && !cheap_products && shape.shorter_side() <= 4096;
}

Effort short_side_effort(const MatrixShape& shape) {
  const auto side = static_cast<double>(shape.shorter_side());
  return {side * (shape.entries() + 10 * side * side), 56 * side * side};
}

// Empty if the matrix is too large for what its spectrum would take.
std::optional<Reference<double>> short_side_reference(const Operator<double>& a,
                                                      const ReferenceNeeds& needs,
                                                      const Preparation& preparation) {
  Reference<double> found{.kind = ReferenceKind::kShortSide,
                          .short_side = cached_short_side(a, preparation)};
  const arma::vec& values = found.short_side.values;
  if (values.is_empty()) return std::nullopt;
  const Index all = values.n_elem;
  const Index exact = arma::accu(values >= least_by_squares(a) * values[0]);
  Index known = arma::accu(values >= kLeastUnrefined * values[0]);
  const bool serves = exact >= std::min(needs.vectors + 1, all) && known >= needs.values;
  if (8 * (all - exact) <= all || (!serves && dense_copy_fits(preparation.shape))) {
    refine_cached(least_by_squares(a), a, preparation, found.short_side);
    known = all;
  } else if (!serves) {
    return std::nullopt;
  }
  // The SVD of the projection makes the vectors of the longer side orthonormal too.
  const arma::mat basis = found.short_side.vectors.head_cols(needs.vectors);
  const bool is_wide = a.rows() < a.cols();
  found.svd =
      factored_svd(basis, is_wide ? a.multiply_adjoint(basis) : a.multiply(basis), needs.vectors);
  if (!is_wide) found.svd.left.swap(found.svd.right);
  found.svd.values = values.head(known);
  if (known == all) return found;
  // An unrefined square may have come out negative, so the rest is what the known ones leave.
  const double norm = frobenius_norm<double>(a.column_norms());
  const double captured = std::min(1.0, frobenius_norm<double>(found.svd.values) / norm);
  found.rest = norm * std::sqrt((1 - captured) * (1 + captured));
  return found;
}

template <typename Scalar>
Reference<Scalar> cached_leading(const Operator<Scalar>& a, const ReferenceNeeds& needs,
                                 const Preparation& preparation) {
  const MatrixShape& shape = preparation.shape;
  // Past this many products, the whole spectrum would have been cheaper.
  const Index most_products = dense_copy_fits(shape) ? 2 * shape.shorter_side() : 100000;
  const CacheEntry entry(
      preparation, a,
      fmt::format("leading {} {} {}", needs.vectors, needs.values, shape.is_exactly_psd()));
  Reference<Scalar> found;
  arma::vec rest;
  const auto compute = [&] {
    found = leading_reference(a, shape, needs, most_products);
    rest = {found.rest};
  };
  entry.fetch(compute, found.svd.left, found.svd.values, found.svd.right, rest);
  found.rest = rest[0];
  found.kind = ReferenceKind::kLeading;
  return found;
}

}  // namespace

bool dense_copy_fits(const MatrixShape& shape) {
  return shape.storage == Storage::kDense ? shape.dense_bytes() <= 1 << 30
                                          : shape.entries() <= 1 << 24;
}

ReferenceKind reference_kind(const MatrixShape& shape, const ReferenceNeeds& needs,
                             ReferenceExtent extent) {
  if (shape.svd_known || is_small(shape) || extent == ReferenceExtent::kFullSvd)
    return ReferenceKind::kWhole;
  if (!dense_copy_fits(shape))
    return forms_gram(shape) ? ReferenceKind::kShortSide : ReferenceKind::kLeading;
  const Index side = shape.shorter_side();
  if (side > kShortSide && 8 * needs.values <= side && extent == ReferenceExtent::kNeeded)
    return ReferenceKind::kLeading;
  return shape.is_complex ? ReferenceKind::kWhole : ReferenceKind::kShortSide;
}

Effort dense_svd_effort(const MatrixShape& shape) {
  const auto side = static_cast<double>(shape.shorter_side());
  return {.flops = 5 * shape.dense_bytes() * side,
          .bytes = 4 * shape.dense_bytes() + 6 * side * side * shape.scalar_bytes()};
}

// The needs are not known here: the vectors are a guess.
Effort reference_effort(const MatrixShape& shape) {
  if (shape.svd_known) return {};
  const ReferenceKind kind = reference_kind(shape, {});
  if (kind == ReferenceKind::kWhole) return dense_svd_effort(shape);
  Effort effort = kind == ReferenceKind::kShortSide ? short_side_effort(shape)
                                                    : Effort{2000 * product_flops(shape)};
  effort.bytes +=
      100 * shape.vector_pair_bytes() + (scores_on_copy(shape) ? shape.dense_bytes() : 0);
  return effort;
}

bool scores_on_copy(const MatrixShape& shape) {
  return shape.storage == Storage::kOnDemand && dense_copy_fits(shape);
}

void require_finite_norm(double norm) {
  if (!std::isfinite(norm))
    throw NumericalError("the norm of the matrix is past the range of a double; scale it down");
}

ShortSide cached_short_side(const Operator<double>& a, const Preparation& preparation) {
  const MatrixShape& shape = preparation.shape;
  require_memory(shape.bytes + short_side_effort(shape).bytes, "the whole spectrum of this matrix");
  ShortSide found;
  CacheEntry(preparation, a, "short side")
      .fetch([&] { found = short_side_by_squares(a); }, found.values, found.vectors);
  return found;
}

void refine_cached(double share, const Operator<double>& a, const Preparation& preparation,
                   ShortSide& found) {
  // A few values take one pass, as the name of an entry does.
  if (arma::accu(found.values < share * found.values[0]) < 16) return refine_below(share, a, found);
  ShortSide refined;
  const auto compute = [&] { refine_below(share, a, refined = std::move(found)); };
  CacheEntry(preparation, a, fmt::format("short side below {}", share))
      .fetch(compute, refined.values, refined.vectors);
  found = std::move(refined);
}

template <typename Scalar>
SvdFactors<Scalar> whole_svd(const TypedMatrix<Scalar>& matrix, Index vectors,
                             const Preparation& preparation) {
  if (matrix.known_svd) return matrix.known_svd(vectors);
  const MatrixShape& shape = preparation.shape;
  if (is_small(shape)) return thin_svd(matrix.a->to_dense());
  require_memory(shape.bytes + dense_svd_effort(shape).bytes, "the full SVD of this matrix");
  // Spare vectors let a later run with a somewhat larger k use the cache too.
  const Index kept = std::min<Index>(shape.shorter_side(), std::bit_ceil(vectors + 32));
  SvdFactors<Scalar> svd;
  const auto compute = [&] {
    svd = thin_svd(matrix.a->to_dense());
    svd.left.resize(svd.left.n_rows, kept);
    svd.right.resize(svd.right.n_rows, kept);
  };
  CacheEntry(preparation, *matrix.a, fmt::format("svd {}", kept))
      .fetch(compute, svd.left, svd.values, svd.right);
  return svd;
}

template <typename Scalar>
Reference<Scalar> reference_of(const TypedMatrix<Scalar>& matrix, ReferenceNeeds needs,
                               const Preparation& preparation) {
  const MatrixShape& shape = preparation.shape;
  const bool fits = dense_copy_fits(shape);
  const ReferenceKind kind = matrix.known_svd
                                 ? ReferenceKind::kWhole
                                 : reference_kind(shape, needs, preparation.reference_extent);
  if (fits && preparation.reference_extent != ReferenceExtent::kNeeded)
    needs.values = shape.shorter_side();
  if (kind == ReferenceKind::kLeading) {
    try {
      return cached_leading(*matrix.a, needs, preparation);
    } catch (const NumericalError&) {
      if (!fits) throw;
    }
  }
  if constexpr (!kIsComplex<Scalar>) {
    if (kind != ReferenceKind::kWhole) {
      if (auto found = short_side_reference(*matrix.a, needs, preparation))
        return std::move(*found);
      if (!fits) return cached_leading(*matrix.a, needs, preparation);
    }
  }
  return {whole_svd(matrix, std::max(needs.vectors, needs.vectors_if_whole), preparation)};
}

SKETCHLAB_INSTANTIATE(whole_svd);
SKETCHLAB_INSTANTIATE(reference_of);

}  // namespace sketchlab
