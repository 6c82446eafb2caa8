#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// Calls at two bits each, laid out as in a PLINK .bed file: one SNP after another, each padded to
// whole bytes, low bits first. The codes 0, 1, 2, 3 mean 2 copies, missing, 1 copy, 0 copies.
struct PackedGenotypes {
  static constexpr std::uint8_t kMissing = 1;

  Index individuals = 0;
  Index snps = 0;
  std::vector<std::uint8_t> bytes;
  std::vector<Index> populations;  // of each individual, from 0

  static std::uint8_t code_of_copies(int copies) { return copies == 2 ? 0 : 3 - copies; }

  [[nodiscard]] Index bytes_per_snp() const { return (individuals + 3) / 4; }

  [[nodiscard]] std::uint8_t code(Index individual, Index snp) const {
    return (bytes[snp * bytes_per_snp() + individual / 4] >> (2 * (individual % 4))) & 3;
  }
};

// With g the copies and f the SNP's observed allele frequency:
enum class GenotypeCoding {
  kCounts,    // g; a missing call is 2f
  kBinomial,  // (g - 2f) / sqrt(2f (1 - f)); a missing call, and a SNP with one allele, is 0
};

// Individuals by SNPs, unpacked a tile at a time.
std::shared_ptr<const Operator<double>> genotype_operator(
    std::shared_ptr<const PackedGenotypes> genotypes, GenotypeCoding coding);

}  // namespace sketchlab
