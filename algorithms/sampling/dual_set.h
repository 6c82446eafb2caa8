// Deterministic column selection by the dual-set method (Boutsidis, Drineas and Magdon-Ismail).
//
// It finds weights on at most c > k columns, held in S, with
//
//   sigma_k(S V_k) >= 1 - sqrt(k / c),   ||(A - A_k) S^*||_F <= ||A - A_k||_F.
//
// Each step adds t v_j v_j^* to a k x k matrix M, for v_j^* row j of V_k. A barrier L below the
// eigenvalues of M moves up by 1, and the potential phi(L) = tr (M - L)^-1 must not grow. That
// holds if 1 / t is at most
//
//   gain_j = v_j^* (M - L - 1)^-2 v_j / (phi(L + 1) - phi(L)) - v_j^* (M - L - 1)^-1 v_j.
//
// The residual keeps within its budget if 1 / t is at least cost_j, which is column j's share of it
// times 1 - sqrt(k / c). The gains sum to no less than the costs, so some column allows both.
#pragma once

#include "sketchlab/algorithms/sampling/draw_sample.h"

namespace sketchlab {

// From the whole SVD. A column can be taken in several steps, so there may be fewer than `count`.
template <typename Scalar>
Sample dual_set_sample(const SvdFactors<Scalar>& svd, Index k, Index count);

}  // namespace sketchlab
