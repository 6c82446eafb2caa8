#include "sketchlab/algorithms/trace/trace_estimators.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/low_rank/nystrom.h"

namespace sketchlab {
namespace {

void require_trace(const Operator<double>& a, const TraceOptions& options, Index fewest) {
  if (a.rows() != a.cols()) {
    throw InvalidArgument("a {} x {} matrix has no trace", a.rows(), a.cols());
  }
  if (options.samples < fewest) {
    throw InvalidArgument("this estimator needs {} samples, got {}", fewest, options.samples);
  }
}

// tr(X^T A X)
double trace_on(const Operator<double>& a, const arma::mat& x) {
  return arma::dot(x, a.multiply(x));
}

// With Y = Q Sigma V^T, column i is the unit vector s_i such that Q (I - s_i s_i^T) spans the other
// columns of Y. It lies along Sigma^-1 V^T e_i. It is zero where the others span all of Q, which is
// where row i of V is shorter than 1.
arma::mat directions_lost(const SvdFactors<double>& svd) {
  if (svd.values.is_empty()) return svd.right.t();
  arma::mat lost = divide_columns(svd.right, svd.values / svd.values[0]).t();
  for (Index i = 0; i < lost.n_cols; ++i) {
    const bool needed = arma::norm(svd.right.row(i)) > 1 - 1e-10;
    lost.col(i) *= needed ? 1 / arma::norm(lost.col(i)) : 0;
  }
  return lost;
}

// The diagonal of X Y^T.
arma::vec row_products(const arma::mat& x, const arma::mat& y) {
  arma::vec sums(x.n_rows, arma::fill::zeros);
  for (Index j = 0; j < x.n_cols; ++j) sums += x.unsafe_col(j) % y.unsafe_col(j);
  return sums;
}

}  // namespace

double hutchinson(const Operator<double>& a, const TraceOptions& options,
                  const RandomStream& stream) {
  require_trace(a, options, 1);
  const auto s = draw_sketch<double>(options.sketch, options.samples, a.cols(), stream);
  return arma::dot(s->test_matrix(), a.multiply_sketch(*s));
}

double hutch_pp(const Operator<double>& a, const TraceOptions& options,
                const RandomStream& stream) {
  require_trace(a, options, 3);
  const Index third = options.samples / 3;
  const auto range = draw_sketch<double>(options.sketch, third, a.cols(), stream.child(0));
  const auto rest =
      draw_sketch<double>(options.sketch, options.samples - 2 * third, a.cols(), stream.child(1));
  const arma::mat q = range_basis(a.multiply_sketch(*range));
  return trace_on(a, arma::join_rows(q, project_out(q, rest->test_matrix())));
}

double xtrace(const Operator<double>& a, const TraceOptions& options, const RandomStream& stream) {
  require_trace(a, options, 2);
  const Index count = options.samples / 2;
  const auto s = draw_sketch<double>(options.sketch, count, a.cols(), stream);
  const arma::mat omega = s->test_matrix();
  const arma::mat y = a.multiply_sketch(*s);
  const SvdFactors<double> svd = compact_svd(y);
  const arma::mat& q = svd.left;
  const arma::mat z = a.multiply(q);
  const arma::mat h = adjoint_product(q, z);
  const arma::mat lost = directions_lost(svd);

  // Q x_i is the projection of probe i on the range of the others, so A Q x_i = Z x_i is known.
  arma::mat x = adjoint_product(q, omega);
  for (Index i = 0; i < count; ++i) x.col(i) -= arma::dot(lost.col(i), x.col(i)) * lost.col(i);
  const double on_ranges =
      arma::trace(h) - arma::dot(lost, product(h, lost)) / static_cast<double>(count);
  return on_ranges + arma::dot(omega - product(q, x), y - product(z, x));
}

// With H = Omega^T A Omega and g_i = H^-1/2 e_i, all probes give N = B B^T for B = A Omega H^-1/2.
// Leaving one out takes (B g_i) (B g_i)^T / |g_i|^2 from N, and its own term is 1 / |g_i|^2. All
// this is done for A + shift I, whose H is definite in spite of rounding.
double xnystrace(const Operator<double>& a, const TraceOptions& options,
                 const RandomStream& stream) {
  require_trace(a, options, 1);
  const auto s = draw_sketch<double>(options.sketch, options.samples, a.cols(), stream);
  const SvdFactors<double> omega = compact_svd(s->test_matrix());
  const arma::mat to_basis = divide_columns(omega.right, omega.values);
  // Not omega.left, which the SVD leaves up to 50 eps from this. That is far more than the shift.
  const arma::mat basis = product(s->test_matrix(), to_basis);
  arma::mat y = product(a.multiply_sketch(*s), to_basis);
  const double unit = frobenius_norm(y);
  if (unit == 0) return 0;
  const double shift = kEpsilon * omega.values.front() / omega.values.back();
  y = y / unit + shift * basis;
  const Eigenpairs<double> h = hermitian_eigenpairs(adjoint_product(basis, y));
  if (h.values.front() < -1e-6) throw InvalidArgument("the matrix is not psd");
  const arma::mat root =
      divide_columns(h.vectors, arma::sqrt(arma::clamp(h.values, shift, HUGE_VAL)));
  const arma::mat b = product(y, root);
  const arma::mat g = product(to_basis, root).t();
  const arma::mat images = product(b, g);
  const auto count = static_cast<double>(options.samples);
  double estimate = arma::dot(b, b) - shift * static_cast<double>(a.rows());
  for (Index i = 0; i < g.n_cols; ++i) {
    if (arma::norm(omega.right.row(i)) < 1 - 1e-10) continue;  // the others span this probe
    estimate +=
        (1 - arma::dot(images.col(i), images.col(i)) / count) / arma::dot(g.col(i), g.col(i));
  }
  return unit * estimate;
}

NystromPpResult nystrom_pp(const Operator<double>& a, const TraceOptions& options,
                           const RandomStream& stream) {
  require_trace(a, options, 2);
  const Index half = options.samples / 2;
  const arma::mat omega =
      draw_sketch<double>(options.sketch, half, a.cols(), stream.child(0))->test_matrix();
  const arma::mat probes =
      draw_sketch<double>(options.sketch, options.samples - half, a.cols(), stream.child(1))
          ->test_matrix();
  const arma::mat images = a.multiply(arma::join_rows(omega, probes));
  SvdFactors<double> n = nystrom_from_image<double>(omega, images.head_cols(half));
  const arma::mat rest = images.tail_cols(probes.n_cols) -
                         product(scale_columns(n.left, n.values), adjoint_product(n.left, probes));
  return {arma::accu(n.values) + arma::dot(probes, rest), std::move(n)};
}

arma::vec bks_diagonal(const Operator<double>& a, const TraceOptions& options,
                       const RandomStream& stream) {
  require_trace(a, options, 1);
  const auto s = draw_sketch<double>(options.sketch, options.samples, a.cols(), stream);
  const arma::mat omega = s->test_matrix();
  arma::vec weights = row_products(omega, omega);
  // A transform leaves its zeros as rounding errors, and dividing by those would magnify them.
  for (double& weight : weights) weight = weight > 1e-24 ? weight : HUGE_VAL;
  return row_products(omega, a.multiply_sketch(*s)) / weights;
}

// P_i is Q (I - s_i s_i^T) Q^T, so (I - P_i) A w_i lies along Q s_i.
arma::vec xdiag(const Operator<double>& a, const TraceOptions& options,
                const RandomStream& stream) {
  require_trace(a, options, 2);
  const Index count = options.samples / 2;
  const auto s = draw_sketch<double>(options.sketch, count, a.cols(), stream);
  const arma::mat y = a.multiply_sketch(*s);
  const SvdFactors<double> svd = compact_svd(y);
  const arma::mat z = a.multiply_adjoint(svd.left);
  const arma::mat lost = directions_lost(svd);
  const arma::mat missed = product(svd.left, lost);
  const arma::mat probed = scale_columns(s->test_matrix(), row_products(missed.t(), y.t()));
  return row_products(svd.left, z) +
         row_products(missed, probed - product(z, lost) / static_cast<double>(count));
}

}  // namespace sketchlab
