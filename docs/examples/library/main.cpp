#include <sketchlab/algorithms/low_rank/rsvd.h>
#include <sketchlab/algorithms/operators/dense_operator.h>

int main() {
  const arma::mat entries = arma::diagmat(1 / arma::regspace(1, 300));
  const sketchlab::DenseOperator<double> a(entries);
  const auto svd = sketchlab::rsvd(a, {.rank = 5, .power_steps = 2}, sketchlab::RandomStream(1));
  svd.values.print();
}
