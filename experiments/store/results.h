// The results of a plan in memory.
#pragma once

#include <optional>
#include <span>

#include "sketchlab/experiments/config/plan.h"

namespace sketchlab {

enum class Status { kMissing, kOk, kSkipped, kError };

const char* to_text(Status status);

struct Trial {
  Status status = Status::kMissing;
  std::string message;
  std::vector<double> values;  // if ok: one for each of the plan's metrics, perhaps kNoValue
  double seconds = kNoValue;
};

class Results {
 public:
  // With the trials of skipped cells filled in. Throws InputError if they would not fit in memory.
  explicit Results(const Plan& plan);

  static double bytes_needed(const Plan& plan);

  // In the order of the plan's seeds.
  [[nodiscard]] std::span<Trial> of_cell(std::size_t cell) {
    return std::span(trials_).subspan(cell * seeds_.size(), seeds_.size());
  }
  [[nodiscard]] std::span<const Trial> of_cell(std::size_t cell) const {
    return std::span(trials_).subspan(cell * seeds_.size(), seeds_.size());
  }

  // Null if the plan has no such trial.
  [[nodiscard]] Trial* find(std::string_view cell_id, std::uint64_t seed);

  [[nodiscard]] std::size_t count(Status status) const;

  std::vector<std::optional<Facts>> facts;  // of each matrix, once it has been built

 private:
  std::map<std::string, std::size_t, std::less<>> cells_;
  std::map<std::uint64_t, std::size_t> seeds_;
  std::vector<Trial> trials_;
};

// One guarantee on one metric in one cell.
struct Judgement {
  std::size_t cell = 0;
  const Guarantee* guarantee = nullptr;
  std::string metric;
  double delta = kNoValue;
  std::string constants;
  std::optional<ClaimKind> kind;  // if not the guarantee's
  std::string bound_metric;       // set if each trial has its own bound, derived from this metric
  Verdict verdict;
};

}  // namespace sketchlab
