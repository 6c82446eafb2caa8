// EIGENSTRAT's .geno: a line for each SNP, with a digit for each person, and 9 for a missing call.
#include "sketchlab/generators/files/genotype_file.h"
#include "sketchlab/generators/files/table.h"
#include "sketchlab/support/token_lines.h"

namespace sketchlab {
namespace {

// Under another name it could be a column of numbers, unless no number is written so.
bool is_eigenstrat(MatrixFile& file, const Arguments& keys) {
  const std::string_view head = file.head_text();
  if (has_table_key(keys) || head.find_first_not_of("0129\n") != std::string_view::npos)
    return false;
  if (file.is_named(".geno") || file.is_named(".eigenstratgeno")) return true;
  const std::size_t people = std::min(head.find('\n'), head.size());
  bool has_leading_zero = false;
  for (std::size_t at = 0; at + people <= head.size(); at += people + 1) {
    if (std::min(head.find('\n', at), head.size()) != at + people) return false;
    has_leading_zero = has_leading_zero || (people > 0 && head[at] == '0');
  }
  return people > 20 || (people > 3 && has_leading_zero);
}

TestMatrix read_eigenstrat(MatrixFile& file, const Arguments& keys) {
  PackedGenotypes calls{.chromosome_starts = {0}};
  TokenLines lines(file.text(), file.path);
  while (lines.next()) {
    const std::string_view digits = lines.tokens()[0];
    if (calls.snps == 0) calls.individuals = digits.size();
    if (lines.tokens().size() > 1 || digits.size() != calls.individuals ||
        digits.find_first_not_of("0129") != std::string_view::npos)
      lines.fail(0, fmt::format("a line needs {} digits, each 0, 1, 2 or 9", calls.individuals));
    std::uint8_t* snp = add_snp(calls, file.path);
    for (Index i = 0; i < digits.size(); ++i) {
      PackedGenotypes::set_code(snp, i,
                                digits[i] == '9'
                                    ? PackedGenotypes::kMissing
                                    : PackedGenotypes::code_of_copies(digits[i] - '0'));
    }
  }
  if (calls.snps == 0) lines.fail(0, "the file has no SNP");
  const std::vector<Person> people(keys.has("labels") ? calls.individuals : 0);
  TestMatrix matrix = genotype_matrix(std::move(calls), people, keys, "EIGENSTRAT");
  matrix.cautions.emplace_back(
      "read as EIGENSTRAT genotypes, with a line for each SNP; 'format: table' reads a column of "
      "numbers");
  return matrix;
}

}  // namespace

FileFormat eigenstrat_format() {
  return {.key = "eigenstrat",
          .name = "EIGENSTRAT",
          .clue = Clue::kText,
          .recognises = is_eigenstrat,
          .read = read_eigenstrat,
          .keys = genotype_parameters()};
}

}  // namespace sketchlab
