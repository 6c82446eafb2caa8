// The sampling weights that the harness hands to a method: those in the user's files, and exact
// scores from the reference SVD.
#pragma once

#include "sketchlab/experiments/tasks/trial.h"

namespace sketchlab {

// Throws ArgumentError unless that file, if there is one, holds a weight for each of these. Returns
// its notes.
std::vector<std::string> check_weight_file(const Arguments& arguments, const char* parameter,
                                           Index count, const char* what);

// The same for `weights` on the columns and `row_weights` on the rows.
std::vector<std::string> check_weight_files(const Arguments& arguments, const MatrixShape& shape);

class WeightFiles {
 public:
  // Reads the files of these variants.
  explicit WeightFiles(const std::vector<const Variant*>& variants);

  // Puts a list in place of each file of weights.
  void supply(Arguments& arguments) const;

 private:
  std::map<std::string, std::vector<double>> files_;  // by the path and the keys
};

void supply_weights(Arguments& arguments, const std::string& parameter, const arma::vec& weights);

// A trial that leans on the reference SVD is charged that one's pass, and has no honest time.
void charge_reference_scores(TrialScoring& trial);

// What the run says of that; empty if it does not apply.
std::string reference_scores_note(const Arguments& arguments);

}  // namespace sketchlab
