#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/support/declaration.h"
#include "sketchlab/support/mapped_file.h"

namespace sketchlab {

// Calls at two bits each, laid out as in a PLINK .bed file: one SNP after another, each padded to
// whole bytes, low bits first. The codes 0, 1, 2, 3 mean 2 copies, missing, 1 copy, 0 copies.
struct PackedGenotypes {
  static constexpr std::uint8_t kMissing = 1;

  Index individuals = 0;
  Index snps = 0;
  std::shared_ptr<const MappedFile> file;  // holds the calls after its first three bytes
  std::vector<std::uint8_t> owned;         // holds them if there is no file
  std::vector<Index> populations;          // of each individual, from 0; empty without labels
  std::vector<std::string> population_names;
  std::vector<Index> chromosome_starts;  // the first SNP of each

  static std::uint8_t code_of_copies(int copies) { return 3 - copies - copies / 2; }
  static std::uint8_t code(const std::uint8_t* snp, Index individual) {
    return (snp[individual / 4] >> (2 * (individual % 4))) & 3;
  }
  // Its bits must still be 0.
  static void set_code(std::uint8_t* snp, Index individual, std::uint8_t code) {
    snp[individual / 4] |= code << (2 * (individual % 4));
  }

  [[nodiscard]] Index bytes_per_snp() const { return (individuals + 3) / 4; }

  [[nodiscard]] const std::uint8_t* bytes_of(Index snp) const {
    return (file ? reinterpret_cast<const std::uint8_t*>(file->bytes().data()) + 3 : owned.data()) +
           snp * bytes_per_snp();
  }

  // After a pass over the SNPs begin .. end - 1, so that a large file never fills the memory.
  void release(Index begin, Index end) const;
};

struct CallSummary {
  arma::vec means;  // 2f, the mean number of copies among a SNP's calls; 0 without any
  Index missing = 0;
  Index constant_snps = 0;
  Index uncalled_people = 0;
};

// Of all individuals, or of those alone.
CallSummary summarize_calls(const PackedGenotypes& calls, const Indices* among = nullptr);

// With g the copies:
enum class GenotypeCoding {
  kCounts,    // g; a missing call is 2f
  kBinomial,  // (g - 2f) / sqrt(2f (1 - f)); a missing call, and a SNP with one allele, is 0
};

const std::vector<Named<GenotypeCoding>>& genotype_codings();

// Individuals by SNPs, with these values of 2f. Products unpack a small tile at a time.
std::shared_ptr<const Operator<double>> genotype_operator(
    std::shared_ptr<const PackedGenotypes> genotypes, GenotypeCoding coding,
    const arma::vec& means);

// The origin of a genotype matrix.
struct CodedGenotypes {
  std::shared_ptr<const PackedGenotypes> calls;
  GenotypeCoding coding;
};

}  // namespace sketchlab
