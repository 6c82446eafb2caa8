#include <fmt/format.h>

#include "sketchlab/generators/files/genotype_file.h"
#include "sketchlab/generators/files/plink.h"
#include "sketchlab/support/memory.h"
#include "sketchlab/support/token_lines.h"

namespace sketchlab {
namespace {

// Calls use(lines) on each line of the .fam or .bim beside the .bed. Both have six columns, but a
// .fam may add phenotypes, and a .bim may lack its centimorgans.
template <typename Use>
void for_plink_lines(std::filesystem::path path, std::string_view extension, const Use& use) {
  MatrixFile file(path.replace_extension(extension));
  TokenLines lines(file.text(), path);
  if (!lines.next()) throw InputError(path.string() + ": the file is empty");
  const std::size_t first = lines.tokens().size();
  const std::size_t wanted = (extension == ".fam" ? first > 6 : first == 5) ? first : 6;
  do {
    const std::size_t columns = lines.tokens().size();
    if (columns != wanted)
      lines.fail(wanted, fmt::format("a line needs {} columns, and this has {}", wanted, columns));
    use(lines);
  } while (lines.next());
}

void read_map(const std::filesystem::path& bed, PackedGenotypes& calls) {
  std::string chromosome;
  for_plink_lines(bed, ".bim", [&](const TokenLines& lines) {
    if (lines.tokens()[0] != chromosome) calls.chromosome_starts.push_back(calls.snps);
    chromosome = lines.tokens()[0];
    ++calls.snps;
  });
}

// The old layout has one person after another.
void transpose_calls(std::string_view bytes, PackedGenotypes& calls) {
  const Index per_person = (calls.snps + 3) / 4;
  require_memory(static_cast<double>(bytes.size()), "reordering the calls");
  calls.owned.assign(calls.snps * calls.bytes_per_snp(), 0);
  for (Index i = 0; i < calls.individuals; ++i) {
    const auto* person = reinterpret_cast<const std::uint8_t*>(bytes.data()) + i * per_person;
    for (Index j = 0; j < calls.snps; ++j) {
      PackedGenotypes::set_code(&calls.owned[j * calls.bytes_per_snp()], i,
                                PackedGenotypes::code(person, j));
    }
  }
}

// Rows are people. The calls stay in the file.
TestMatrix read_plink(MatrixFile& given, const Arguments& keys) {
  const std::filesystem::path& bed = given.path;
  if (bed.extension() != ".bed") {
    throw InputError(bed.string() +
                     ": PLINK genotypes must be unpacked, and have the extension .bed");
  }
  const auto file = std::make_shared<const MappedFile>(bed);
  const std::string_view bytes = file->bytes();
  if (!bytes.starts_with(kPlinkMagic) || bytes.size() < 3 || (bytes[2] != 0 && bytes[2] != 1)) {
    throw InputError(
        bed.string() +
        ": not a PLINK .bed file, which starts with the bytes 6C 1B 01; it cannot be compressed");
  }
  PackedGenotypes calls;
  std::vector<Person> people;
  for_plink_lines(bed, ".fam", [&](const TokenLines& lines) {
    people.push_back({std::string(lines.tokens()[0]), std::string(lines.tokens()[1])});
  });
  calls.individuals = people.size();
  read_map(bed, calls);
  const bool by_snp = bytes[2] == 1;
  const Index wanted =
      by_snp ? calls.snps * calls.bytes_per_snp() : calls.individuals * ((calls.snps + 3) / 4);
  if (bytes.size() - 3 != wanted) {
    throw InputError("{}: {} people and {} SNPs take {} bytes, and the file has {}", bed.string(),
                     calls.individuals, calls.snps, wanted + 3, bytes.size());
  }
  if (by_snp) {
    calls.file = file;
  } else {
    transpose_calls(bytes.substr(3), calls);
  }
  return genotype_matrix(std::move(calls), people, keys, "PLINK");
}

}  // namespace

FileFormat plink_format() {
  // The third byte tells it from a .pgen.
  const auto recognises = [](MatrixFile& file, const Arguments&) {
    return file.path.extension() == ".bed" ||
           (file.starts_with(kPlinkMagic) && file.head().size() > 2 && (file.head()[2] & ~1) == 0);
  };
  return {.key = "plink",
          .name = "PLINK .bed",
          .recognises = recognises,
          .read = read_plink,
          .keys = genotype_parameters(),
          .extension = ".bed",
          .companions = {".bim", ".fam"},
          .write = write_plink};
}

}  // namespace sketchlab
