#include "sketchlab/experiments/benchmarks/side_by_side.h"

int main(int argc, char** argv) {
  sketchlab::register_product_benchmarks();
  sketchlab::register_qr_benchmarks();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
