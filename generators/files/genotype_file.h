// What the formats of genotypes share: the keys `labels` and `coding`, and the matrix of the calls.
#pragma once

#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/packed_genotypes.h"

namespace sketchlab {

std::vector<Parameter> genotype_parameters();

struct Person {
  std::string family;
  std::string id;
};

// Makes room for one more SNP among calls that are held in memory. Throws InputError if it cannot.
std::uint8_t* add_snp(PackedGenotypes& calls, const std::string& file);

// Rows are people.
TestMatrix genotype_matrix(PackedGenotypes calls, const std::vector<Person>& people,
                           const Arguments& keys, const std::string& format);

struct Labels {
  std::vector<std::string> of_people;  // empty for one who is to be left out
  std::vector<std::string> notes;
};

// A table under `labels`: a label for each person in order, or in any order after a person's ID, or
// after the family and the ID. Throws ArgumentError.
Labels read_labels(const Arguments& keys, const std::vector<Person>& people);

}  // namespace sketchlab
