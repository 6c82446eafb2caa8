// How a method joins the task `diagonal`: it returns its estimate of the diagonal.
#pragma once

#include "sketchlab/experiments/methods/probing.h"

namespace sketchlab::diagonal {

using Solver =
    std::function<arma::vec(const Operator<double>&, const Arguments&, const RandomStream&)>;
using Method = MethodOf<Solver>;

std::vector<Guarantee> guarantees();

}  // namespace sketchlab::diagonal
