// The folder of a shard is a results folder with a part of the trials, and no summary or verdicts.
#pragma once

#include "sketchlab/experiments/store/folder.h"

namespace sketchlab {

inline constexpr const char* kShardsName = "shards";

// FOLDER/shards/I-of-N
std::filesystem::path shard_folder(const std::filesystem::path& folder, const Shard& shard);

// Throws InputError if the folder holds a whole run or another shard.
void require_same_shard(const std::filesystem::path& folder, const Shard& shard);

// Adds to the folder those finished trials that its journal lacks, and their references.
void store_trials(const std::filesystem::path& folder, const Plan& plan, const Results& results,
                  const TrialFilter& wanted);

struct ShardSet {
  Plan plan;
  Division division;
  std::vector<std::filesystem::path> folders;  // by index; empty for a shard that is absent
  std::vector<std::string> notes;
};

// A path at which nothing exists counts as an absent shard. Throws InputError, saying what differs,
// unless the others are distinct shards of one run by this program.
ShardSet open_shards(const std::vector<std::filesystem::path>& paths, const Registry& registry);

// Takes each trial from the shard that owns it. Returns a line on each shard that lacks some.
std::vector<std::string> read_shards(const ShardSet& shards, Results& results);

}  // namespace sketchlab
