// What the theorems need of one drawn term X = A_j B_j / p_j.
#pragma once

#include <optional>

#include "sketchlab/experiments/tasks/product/product_task.h"

namespace sketchlab::products {

struct Terms {
  Factors factors;
  arma::vec column_norms;  // a_j
  arma::vec row_norms;     // b_j
  double product_norm;     // ||AB||_F
};

struct TermLaw {
  double deviation = 0;    // the root of Ex ||X - AB||_F^2
  double kurtosis = 0;     // at least Ex ||X - AB||_F^4 / deviation^4
  double beta = 1;         // the least p_j over its optimal value
  double largest = 0;      // of ||X||
  double moment_root = 0;  // the root of the larger of ||Ex X X^T|| and ||Ex X^T X||
};

// Empty if a term that is not zero is never drawn. The last field costs two Lanczos runs, and is
// NaN without `with_moment`.
std::optional<TermLaw> term_law(const Terms& terms, const arma::vec& p, bool with_moment);

}  // namespace sketchlab::products
