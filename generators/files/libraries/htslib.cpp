// VCF, a line at a time. htslib only parses the lines, so it opens no index or other file.
//
// Every site is a column, whatever its FILTER. g counts the REF allele; a haploid call counts
// twice.
#include <htslib/hts_log.h>
#include <htslib/kstring.h>
#include <htslib/vcf.h>

#include "sketchlab/generators/files/genotype_file.h"
#include "sketchlab/generators/files/libraries/readers.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

class VcfReader {
 public:
  explicit VcfReader(std::string name) : name_(std::move(name)) {}
  ~VcfReader() { std::free(alleles_); }
  VcfReader(const VcfReader&) = delete;
  VcfReader& operator=(const VcfReader&) = delete;

  void add_piece(std::string_view piece) {
    while (!piece.empty()) {
      const std::size_t end = piece.find('\n');
      line_ += piece.substr(0, end);
      // htslib takes some hundred bytes for each name in the header.
      if (static_cast<double>(line_.size() + header_text_.size()) > longest_)
        fail("the line, or the header, is too long for the memory");
      if (end == std::string_view::npos) return;
      end_line();
      piece.remove_prefix(end + 1);
    }
  }

  TestMatrix finish(const Arguments& keys) {
    end_line();
    if (calls_.snps == 0) throw InputError(name_ + ": the VCF file has no site");
    if (without_calls_ == calls_.snps)
      throw InputError(name_ + ": no site has genotypes, in the field GT");
    std::vector<Person> people;
    for (Index i = 0; i < calls_.individuals; ++i)
      people.push_back({header_->samples[i], header_->samples[i]});
    TestMatrix matrix = genotype_matrix(std::move(calls_), people, keys, "VCF");
    if (with_many_alleles_ > 0)
      matrix.cautions.push_back(counted(with_many_alleles_, "site has", "sites have") +
                                " several ALT alleles, which count as one");
    if (filtered_ > 0)
      matrix.cautions.push_back(
          counted(filtered_, "site fails its FILTER and is", "sites fail their FILTER and are") +
          " read all the same");
    return matrix;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError("{}:{}: {}", name_, number_, cause);
  }

  void end_line() {
    if (line_.ends_with('\r')) line_.pop_back();
    if (line_.starts_with("\xEF\xBB\xBF")) line_.erase(0, 3);
    if (line_.find('\0') != std::string::npos) fail("a zero byte cannot be in a VCF file");
    if (!line_.empty()) calls_.individuals == 0 ? read_header_line() : read_site();
    line_.clear();
    ++number_;
  }

  void read_header_line() {
    if (!line_.starts_with('#')) fail("a site comes before the line #CHROM");
    header_text_ += line_ + '\n';
    if (line_.starts_with("##")) return;
    if (bcf_hdr_parse(header_.get(), std::exchange(header_text_, "").data()) != 0)
      fail(
          "the header is broken; #CHROM needs the eight standard columns, FORMAT and distinct "
          "samples, between tabs");
    calls_.individuals = bcf_hdr_nsamples(header_);
    if (calls_.individuals == 0) fail("the file has no samples");
  }

  void read_site() {
    const auto columns = static_cast<Index>(std::ranges::count(line_, '\t') + 1);
    if (columns != 9 + calls_.individuals)
      fail(fmt::format("a site needs {} columns between tabs, and this has {}",
                       9 + calls_.individuals, columns));
    // htslib may add the line's end itself.
    line_.reserve(line_.size() + 8);
    kstring_t text{line_.size(), line_.capacity(), line_.data()};
    if (vcf_parse(&text, header_.get(), site_.get()) != 0) fail("this is no valid site");
    // htslib would end the process on a field GT that no sample fills.
    const bcf_fmt_t* field = bcf_get_fmt(header_.get(), site_.get(), "GT");
    const bool has_calls =
        field != nullptr && field->type >= BCF_BT_INT8 && field->type <= BCF_BT_INT32;
    const int found =
        has_calls ? bcf_get_genotypes(header_.get(), site_.get(), &alleles_, &room_) : 0;
    const Index ploidy = std::max(found, 0) / calls_.individuals;
    if (ploidy > 2) fail("a call has more than two alleles");
    if (site_->rid != std::exchange(chromosome_, site_->rid))
      calls_.chromosome_starts.push_back(calls_.snps);
    without_calls_ += ploidy == 0 ? 1 : 0;
    with_many_alleles_ += site_->n_allele > 2 ? 1 : 0;
    std::string pass = "PASS";
    filtered_ += bcf_has_filter(header_.get(), site_.get(), pass.data()) == 1 ? 0 : 1;
    std::uint8_t* snp = add_snp(calls_, name_);
    for (Index i = 0; i < calls_.individuals; ++i)
      PackedGenotypes::set_code(
          snp, i,
          ploidy == 0 ? PackedGenotypes::kMissing
                      : code_of(alleles_[i * ploidy], alleles_[(i + 1) * ploidy - 1]));
  }

  static std::uint8_t code_of(std::int32_t first, std::int32_t second) {
    if (second == bcf_int32_vector_end) second = first;
    if (first < 0 || second < 0 || bcf_gt_is_missing(first) != 0 || bcf_gt_is_missing(second) != 0)
      return PackedGenotypes::kMissing;
    return PackedGenotypes::code_of_copies((bcf_gt_allele(first) == 0 ? 1 : 0) +
                                           (bcf_gt_allele(second) == 0 ? 1 : 0));
  }

  std::string name_;
  double longest_ = usable_memory() / 100;
  std::string line_;
  std::size_t number_ = 1;
  std::string header_text_;
  std::unique_ptr<bcf_hdr_t, decltype(&bcf_hdr_destroy)> header_{bcf_hdr_init("r"),
                                                                 bcf_hdr_destroy};
  std::unique_ptr<bcf1_t, decltype(&bcf_destroy)> site_{bcf_init(), bcf_destroy};
  std::int32_t* alleles_ = nullptr;
  int room_ = 0;
  int chromosome_ = -1;
  PackedGenotypes calls_;
  Index without_calls_ = 0;
  Index with_many_alleles_ = 0;
  Index filtered_ = 0;
};

}  // namespace

TestMatrix read_vcf(MatrixFile& file, const Arguments& keys) {
  [[maybe_unused]] static const bool is_silent = (hts_set_log_level(HTS_LOG_OFF), true);
  VcfReader reader(file.path);
  file.for_pieces([&](std::string_view piece) { reader.add_piece(piece); });
  return reader.finish(keys);
}

}  // namespace sketchlab
