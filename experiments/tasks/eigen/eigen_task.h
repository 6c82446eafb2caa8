// How a method joins the task `eigen`, and the task's parts, a file each.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::eigen {

struct Input {
  const Operator<double>& a;        // the psd matrix, or the covariance
  const Operator<double>* samples;  // the centred rows, for a covariance
};

// It returns the vector, at any length.
using Solver = std::function<arma::vec(const Input&, const Arguments&, const RandomStream&)>;

std::vector<Method> methods();
std::vector<Guarantee> guarantees();
std::unique_ptr<Problem> prepare(const Preparation& preparation);

inline std::string eigenvalue_fact(bool covariance) {
  return covariance ? "covariance_eigenvalue" : "eigenvalue";
}

// Largest first: all of them, or the leading ones of a large matrix.
inline const std::vector<double>& eigenvalues(const Case& cell) {
  const std::string name = eigenvalue_fact(cell.variant.arguments.flag("covariance"));
  return fact(cell.facts, name, known_values(cell.facts, cell.shape.cols, "known_" + name));
}

}  // namespace sketchlab::eigen
