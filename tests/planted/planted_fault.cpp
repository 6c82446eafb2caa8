#include "sketchlab/tests/planted/planted_fault.h"

#include <sstream>

#include "sketchlab/experiments/tasks/diagonal/diagonal_task.h"
#include "sketchlab/experiments/tasks/eigen/eigen_task.h"
#include "sketchlab/experiments/tasks/embedding/embedding_task.h"
#include "sketchlab/experiments/tasks/frequency/frequency_task.h"
#include "sketchlab/experiments/tasks/least_squares/least_squares_task.h"
#include "sketchlab/experiments/tasks/leverage/leverage_task.h"
#include "sketchlab/experiments/tasks/linear_system/linear_system_task.h"
#include "sketchlab/experiments/tasks/low_rank/solver.h"
#include "sketchlab/experiments/tasks/product/product_task.h"
#include "sketchlab/experiments/tasks/qr/qr_task.h"
#include "sketchlab/experiments/tasks/trace/trace_task.h"

namespace sketchlab {
namespace {

Value value_of(const std::string& text) {
  if (text == "true" || text == "false") return text == "true";
  if (text.find_first_not_of("0123456789") == std::string::npos) return std::stol(text);
  if (const std::optional<double> real = parse_real(text)) return *real;
  return text;
}

template <typename Result>
void multiply(Result& result, double factor) {
  if constexpr (requires { result.right; }) {
    result.right *= factor;
  } else if constexpr (requires { result.solution; }) {
    result.solution *= factor;
  } else if constexpr (requires { result.scores; }) {
    result.scores *= factor;
  } else if constexpr (requires { result.estimates; }) {
    result.estimates *= factor;
  } else if constexpr (requires { result.value; }) {
    result.value *= factor;
  } else if constexpr (requires { result.x; }) {
    result.x *= factor;
  } else if constexpr (std::is_same_v<Result, qr::Factors>) {
    std::get<0>(result).q.col(0) *= factor;
  } else {
    result *= factor;
  }
}

template <typename Solver>
void plant_if_its_type(std::shared_ptr<const Method>& entry, const Method& source,
                       const Arguments& misread) {
  const auto* sound = dynamic_cast<const MethodOf<Solver>*>(entry.get());
  if (sound == nullptr) return;
  const auto with_fault = [&](const auto& solve) {
    return [solve, misread](const auto& input, const Arguments& arguments,
                            const RandomStream& stream) {
      auto result = solve(input, Arguments{joined(misread.entries, arguments.entries)}, stream);
      if (misread.has("times")) multiply(result, misread.real("times"));
      return result;
    };
  };
  const auto changed = std::make_shared<MethodOf<Solver>>(*sound);
  const Solver& used = dynamic_cast<const MethodOf<Solver>&>(source).solver;
  if constexpr (std::is_same_v<Solver, low_rank::Solver>) {
    changed->solver.real = with_fault(used.real);
    if (used.from_origin) changed->solver.from_origin = with_fault(used.from_origin);
  } else {
    changed->solver = with_fault(used);
  }
  entry = changed;
}

template <typename... Solvers>
void plant_in_any(std::shared_ptr<const Method>& entry, const Method& source,
                  const Arguments& misread) {
  (plant_if_its_type<Solvers>(entry, source, misread), ...);
}

}  // namespace

void plant_fault(Registry& registry, const std::string& words) {
  std::istringstream text(words);
  std::string task;
  std::string method;
  text >> task >> method;
  Arguments misread;
  for (std::string word; text >> word;) {
    const std::size_t sign = word.find('=');
    misread.entries.push_back({word.substr(0, sign), value_of(word.substr(sign + 1))});
  }
  Methods& methods = std::ranges::find(registry.tasks, task, &Task::name)->methods;
  const auto named = [&](const std::string& name) {
    return std::ranges::find(methods, name, &Method::name);
  };
  const auto source = *named(misread.has("as") ? misread.choice("as") : method);
  plant_in_any<low_rank::Solver, products::Solver, least_squares::Solver, embedding::Solver,
               leverage::Solver, eigen::Solver, frequency::Solver, trace::Solver, diagonal::Solver,
               qr::Solver, linear_system::Solver>(*named(method), *source, misread);
}

}  // namespace sketchlab
