// Divides a plan's trials among shards of about equal cost. The division depends on the plan and
// the number of shards alone, so every shard and the merge find the same one.
#pragma once

#include "sketchlab/experiments/config/plan.h"

namespace sketchlab {

inline constexpr std::int64_t kMostShards = 10'000;

struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  bool operator==(const Shard&) const = default;
};

// "2/8"
std::string to_text(const Shard& shard);

// Throws InputError.
Shard parse_shard(const std::string& text);

// Chooses among a plan's trials, by the positions of the cell and the seed.
using TrialFilter = std::function<bool(std::size_t cell, std::size_t seed)>;

inline bool every_trial(std::size_t /*cell*/, std::size_t /*seed*/) { return true; }

class ShardMap {
 public:
  // A matrix's trials are numbered seed by seed, so a run of them is a fair mix of its cells.
  struct Piece {
    std::size_t end;
    std::size_t shard;
  };

  ShardMap(const Plan& plan, std::size_t count);

  [[nodiscard]] std::size_t owner(std::size_t cell, std::size_t seed) const;

  // It refers to this map.
  [[nodiscard]] TrialFilter trials_of(std::size_t shard) const;

 private:
  const Plan& plan_;
  std::vector<std::size_t> first_cells_;    // of each matrix, and then the number of cells
  std::vector<std::vector<Piece>> pieces_;  // of each matrix
};

}  // namespace sketchlab
