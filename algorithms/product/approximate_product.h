// Estimates of AB = sum_j A_j B_j, over the columns A_j of A and the rows B_j of B. Both are
// A S^* S B for a random S with E[S^* S] = I, so both are unbiased.
#pragma once

#include "sketchlab/algorithms/sampling/distribution.h"

namespace sketchlab {

// AB ~ left * right^T. The product is not formed, since it can be far larger than its factors.
struct ProductFactors {
  arma::mat left;
  arma::mat right;
};

struct SampledProductOptions {
  Index samples = 0;  // c
  // kOptimal goes by |A_j| |B_j| and kSquaredProduct by its square. The others see A alone.
  DistributionOptions distribution = {.kind = DistributionKind::kOptimal};
  Index rank = 0;  // for the leverage kinds; 0 for min(rows, cols) of A
};

struct SampledProductResult : ProductFactors {
  Sample sample;  // a term that was drawn several times appears once
  arma::vec probabilities;
};

// The probabilities p_j of the terms.
arma::vec term_probabilities(const Operator<double>& a, const Operator<double>& b,
                             const SampledProductOptions& options, const RandomStream& stream);

// The mean of c terms A_j B_j / p_j. After the probabilities it reads only those.
SampledProductResult sampled_product(const Operator<double>& a, const Operator<double>& b,
                                     const SampledProductOptions& options,
                                     const RandomStream& stream);

struct SketchedProductOptions {
  Index samples = 0;  // the rows of S
  SketchOptions sketch = {};
};

// (A S^*) (S B), in one pass over each.
ProductFactors sketched_product(const Operator<double>& a, const Operator<double>& b,
                                const SketchedProductOptions& options, const RandomStream& stream);

}  // namespace sketchlab
