#include "sketchlab/generators/packed_genotypes.h"

#include <array>

#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/operators/entry_operator.h"

namespace sketchlab {
namespace {

using CodeValues = std::array<double, 4>;

CodeValues code_values(const PackedGenotypes& genotypes, Index snp, GenotypeCoding coding) {
  CodeValues counts{};
  for (Index i = 0; i < genotypes.individuals; ++i) counts[genotypes.code(i, snp)] += 1;
  const double called = counts[0] + counts[2] + counts[3];
  const double mean = called > 0 ? (2 * counts[0] + counts[2]) / called : 0;
  CodeValues values{2, mean, 1, 0};
  if (coding == GenotypeCoding::kBinomial) {
    const double variance = mean * (1 - mean / 2);
    for (double& value : values) value = variance > 0 ? (value - mean) / std::sqrt(variance) : 0;
  }
  return values;
}

}  // namespace

std::shared_ptr<const Operator<double>> genotype_operator(
    std::shared_ptr<const PackedGenotypes> genotypes, GenotypeCoding coding) {
  const Index individuals = genotypes->individuals;
  const Index snps = genotypes->snps;
  std::vector<CodeValues> values(snps);
  parallel_pieces(snps, 256, [&](Index begin, Index end) {
    for (Index snp = begin; snp < end; ++snp) values[snp] = code_values(*genotypes, snp, coding);
  });
  return std::make_shared<EntryOperator<double>>(
      individuals, snps,
      [calls = std::move(genotypes), tables = std::move(values)](const Indices& rows,
                                                                 const Indices& cols) {
        arma::mat tile(rows.n_elem, cols.n_elem, arma::fill::none);
        for (Index j = 0; j < cols.n_elem; ++j) {
          const CodeValues& table = tables[cols[j]];
          for (Index i = 0; i < rows.n_elem; ++i)
            tile.at(i, j) = table[calls->code(rows[i], cols[j])];
        }
        return tile;
      });
}

}  // namespace sketchlab
