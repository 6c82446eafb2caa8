// What a method declares, whatever its task.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "sketchlab/generators/matrix_shape.h"
#include "sketchlab/support/arguments.h"
#include "sketchlab/support/extras.h"

namespace sketchlab {

// Rough figures, for the time left and for refusing what cannot fit.
struct Effort {
  double flops = 1;
  double bytes = 0;
};

// What can be said of a cell before its matrix exists.
struct Feasibility {
  std::string skip_reason;
  bool deterministic = false;
  Effort effort;        // of one trial with its scoring
  std::string note;     // shown once before the run
  bool smooth = false;  // its draws are continuous, so its errors have no isolated rare values
  bool sees_only_spectrum = false;  // its metrics have one law, whatever the singular vectors
};

// How many times the rounding errors of single precision exceed those of double precision.
inline constexpr double kFloat32Coarseness =
    std::numeric_limits<float>::epsilon() / std::numeric_limits<double>::epsilon();

inline constexpr const char* kFloat32Hint =
    "; single precision could explain this: if the program uses it, set 'precision: float32'";

inline bool asks_for_float32(const Arguments& arguments) {
  return arguments.has("precision") && arguments.choice("precision") == "float32";
}

struct Method;

// A user's program: a method, a generator or a scorer.
struct External {
  std::vector<std::string> command;
  std::filesystem::path directory;
  double timeout = 0;  // in seconds, for one trial
  const Method* judged_as = nullptr;
  bool is_float32 = false;
  std::vector<std::string> reports;  // the metrics that it returns
  bool is_function = false;          // of the host; the command is then its name
};

using FeasibilityOf = std::function<Feasibility(const Arguments&, const MatrixShape&)>;

struct Method : Declaration {
  Method(Declaration declaration, std::vector<std::string> theorems, FeasibilityOf of_cell)
      : Declaration(std::move(declaration)),
        guarantees(std::move(theorems)),
        feasibility(std::move(of_cell)) {}
  virtual ~Method() = default;

  std::vector<std::string> guarantees;
  FeasibilityOf feasibility;
  // Where this holds, planning examines whether the matrix is psd before the feasibility.
  std::function<bool(const Arguments&)> needs_psd;
  // Reads the files among the arguments, and throws ArgumentError if one does not fit the matrix.
  // Returns the notes on them.
  std::function<std::vector<std::string>(const Arguments&, const MatrixShape&)> check_files;
  std::optional<External> external;
  // Where it is scored against another reference than the task's usual one.
  std::function<Effort(const MatrixShape&)> reference_effort;
  Extras traits;  // what else its task must know of it, under types that the task declares

  [[nodiscard]] bool may_be_coarser() const { return external && !external->is_float32; }
  // The parameter that counts its steps, if these arguments have one.
  [[nodiscard]] const Parameter* step_parameter(const Arguments& arguments) const {
    const auto found = std::ranges::find_if(parameters, [&](const Parameter& one) {
      return one.counts_steps && arguments.has(one.name);
    });
    return found == parameters.end() || external ? nullptr : &*found;
  }
  // Itself, or the one that it stands in for.
  [[nodiscard]] const Method& built_in() const { return external ? *external->judged_as : *this; }
};

// A method of the task that takes solvers of this type.
template <typename Solver>
struct MethodOf final : Method {
  MethodOf(const Method& method, Solver solve) : Method(method), solver(std::move(solve)) {}

  Solver solver;
};

using Methods = std::vector<std::shared_ptr<const Method>>;

template <typename Solver>
Methods method_table(const std::vector<MethodOf<Solver>>& methods) {
  Methods table;
  for (const auto& method : methods) table.push_back(std::make_shared<MethodOf<Solver>>(method));
  return table;
}

// One fully specified algorithm.
struct Variant {
  const Method* method = nullptr;
  Arguments arguments;
  Arguments own;  // an external program's, which mean nothing to the task

  // Its rounding errors over those of double precision.
  [[nodiscard]] double coarseness() const {
    const bool is_float32 =
        method->external ? method->external->is_float32 : asks_for_float32(arguments);
    return is_float32 ? kFloat32Coarseness : 1;
  }

  // By how much the matrix that it works on is shifted, to be psd.
  [[nodiscard]] double psd_shift(const MatrixShape& shape) const {
    return shape.psd_shift > 0 && method->needs_psd && method->needs_psd(arguments)
               ? shape.psd_shift
               : 0;
  }

  template <typename Solver>
  [[nodiscard]] const Solver& solver() const {
    return dynamic_cast<const MethodOf<Solver>&>(method->built_in()).solver;
  }
};

}  // namespace sketchlab
