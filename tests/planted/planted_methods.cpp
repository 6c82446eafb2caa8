// The program with deliberately broken range finders added, each under that method's guarantees.
#include "sketchlab/experiments/cli/cli.h"
#include "sketchlab/experiments/tasks/low_rank/methods.h"

namespace sketchlab::low_rank {
namespace {

using Result = Approximation<double>;
using Fault = std::function<void(Result&, const RandomStream&)>;

Method with_fault(const std::string& name, const Fault& fault) {
  const Method sound = range_finder_method();
  Solver solver = std::any_cast<Solver>(sound.solver);
  solver.complex = nullptr;
  solver.real = [solve = solver.real, fault](const Operator<double>& a, const Arguments& arguments,
                                             const RandomStream& stream) {
    Result result = solve(a, arguments, stream);
    fault(result, stream.child(1000));
    return result;
  };
  return make_method({name, "A broken range finder", sound.parameters}, sound.guarantees, solver);
}

bool coin(const RandomStream& stream) { return RandomSequence(stream).below(2) == 0; }

Registry planted_registry() {
  const std::map<std::string, Fault> faults{
      {"drops_a_direction",
       [](Result& result, const RandomStream&) {
         result.left.shed_col(0);
         result.right.shed_col(0);
       }},
      {"unnormalised_basis", [](Result& result, const RandomStream&) { result.left *= 1.1; }},
      {"sometimes_throws",
       [](Result&, const RandomStream& stream) {
         if (coin(stream)) throw std::runtime_error("planted, with \"quotes\"\nand a second line");
       }},
      {"returns_nan",
       [](Result& result, const RandomStream&) { result.left(0, 0) = arma::datum::nan; }},
      {"exceeds_its_rank", [](Result& result, const RandomStream&) {
         result.left.resize(result.left.n_rows, result.left.n_cols + 1);
         result.right.resize(result.right.n_rows, result.right.n_cols + 1);
       }}};
  Registry registry = builtin_registry();
  for (const auto& fault : faults)
    registry.add_method("low_rank", with_fault(fault.first, fault.second));
  return registry;
}

}  // namespace
}  // namespace sketchlab::low_rank

int main(int argc, char** argv) {
  return sketchlab::run_cli({argv + 1, argv + argc}, sketchlab::low_rank::planted_registry());
}
