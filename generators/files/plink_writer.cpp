#include <fmt/core.h>

#include "sketchlab/generators/files/file_io.h"
#include "sketchlab/generators/files/plink.h"

namespace sketchlab {

void write_plink(const std::filesystem::path& bed, const PackedGenotypes& genotypes) {
  const auto write_lines = [&](const char* extension, Index count, const auto& line) {
    AtomicFile file(std::filesystem::path(bed).replace_extension(extension));
    for (Index i = 0; i < count; ++i) file.write(line(i));
    file.commit();
  };
  const auto population = [&](Index i) {
    return genotypes.population_names[genotypes.populations[i]];
  };
  // The model has no map or alleles: the SNPs stand in order on chromosome 1, counting allele A.
  write_lines(".bim", genotypes.snps,
              [](Index j) { return fmt::format("1\tsnp{0}\t0\t{0}\tA\tC\n", j + 1); });
  write_lines(".fam", genotypes.individuals,
              [&](Index i) { return fmt::format("{} ind{} 0 0 0 -9\n", population(i), i + 1); });
  write_lines(".pop", genotypes.individuals, [&](Index i) { return population(i) + "\n"; });

  AtomicFile file(bed);
  file.write("\x6C\x1B\x01");  // the magic number, then SNP-major order
  file.write({reinterpret_cast<const char*>(genotypes.owned.data()), genotypes.owned.size()});
  file.commit();
}

}  // namespace sketchlab
