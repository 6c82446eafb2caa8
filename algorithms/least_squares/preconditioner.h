// What the solvers of sketch_precondition.h take from their sketch.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

// With B = [S X; sqrt(lambda) I], the columns of B P are orthonormal.
template <typename Real>
struct Preconditioner {
  Matrix<Real> p;      // empty if X is zero
  double largest = 0;  // singular values of B
  double least = 0;
  Vector<Real> start;  // the solution of the sketched problem
  std::shared_ptr<const Sketch<double>> sketch;

  // A plain product cannot see a gradient P^T X^T r below this.
  [[nodiscard]] double gradient_noise(double solution_norm, double residual_norm) const {
    return kEpsilonOf<Real> * largest * (solution_norm + residual_norm / least);
  }
};

// `samples` is capped at the most that the sketch has, and 0 stands for 12 cols.
template <typename Real>
Preconditioner<Real> sketched_preconditioner(const Operator<Real>& x, const Vector<Real>& y,
                                             double lambda, const SketchOptions& sketch,
                                             Index samples, const RandomStream& stream);

// [X; root I] P
template <typename Real>
class Preconditioned final : public Operator<Real> {
 public:
  Preconditioned(const Operator<Real>& x, double lambda, const Matrix<Real>& p)
      : Operator<Real>(x.rows() + x.cols(), p.n_cols), x_(x), root_(std::sqrt(lambda)), p_(p) {}

  // The residual r of b, and the transpose of this operator times r, summed with compensation.
  [[nodiscard]] RoundTrip<Real> residual_and_gradient(const Vector<Real>& y,
                                                      const Vector<Real>& b) const;

  // P^T (X^T X + lambda I) P z, factor by factor.
  [[nodiscard]] Vector<Real> times_normal_matrix(const Vector<Real>& z) const {
    return do_round_trip(z, Vector<Real>(this->rows(), arma::fill::zeros)).back;
  }

 private:
  Matrix<Real> do_multiply(const Matrix<Real>& z) const override;
  Matrix<Real> do_multiply_adjoint(const Matrix<Real>& u) const override;
  RoundTrip<Real> do_round_trip(const Vector<Real>& z, Vector<Real> shift) const override;

  const Operator<Real>& x_;
  Real root_;
  const Matrix<Real>& p_;
};

}  // namespace sketchlab
