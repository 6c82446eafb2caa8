// Formats that are known by name, so that their refusal can say how to convert them.
#include "sketchlab/generators/files/libraries/readers.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

using namespace std::string_view_literals;

std::string by_pandas(const std::string& reader) {
  return python_conversion(
      "pandas", "pandas." + reader + "(sys.argv[1]).to_csv('converted.csv', index=False)");
}

// A signature of letters could be a table's first cell, so a zero byte or the extension must agree.
FileFormat unread(const char* name, const std::string& conversion,
                  const std::vector<std::string_view>& signatures, std::size_t at = 0) {
  const auto recognises = [=](MatrixFile& file, const Arguments&) {
    const std::string_view head = file.head();
    return at < head.size() &&
           (head.find('\0') != std::string_view::npos || file.is_named("." + lowercase(name))) &&
           std::ranges::any_of(signatures,
                               [&](auto one) { return head.substr(at).starts_with(one); });
  };
  return {.name = name, .recognises = recognises, .conversion = conversion};
}

FileFormat spreadsheet() {
  const auto recognises = [](MatrixFile& file, const Arguments&) {
    const auto holds = [&](auto part) { return file.head().find(part) != std::string_view::npos; };
    return file.starts_with("\xD0\xCF\x11\xE0") ||
           (file.starts_with("PK\3\4") &&
            (file.is_named(".xlsx") || holds("xl/w") || holds("opendocument.spreadsheet")));
  };
  return {.name = "a spreadsheet (.xlsx, .xls or .ods)",
          .recognises = recognises,
          .conversion = by_pandas("read_excel")};
}

// These may be too short to hold a zero byte.
FileFormat packed(const char* name, const char* conversion, std::string_view signature) {
  return {.name = name, .recognises = by_signature({signature}), .conversion = conversion};
}

}  // namespace

std::vector<FileFormat> unread_formats() {
  return {
      spreadsheet(),
      unread("Parquet", by_pandas("read_parquet"), {"PAR1"}),
      unread("Feather", by_pandas("read_feather"), {"ARROW1", "FEA1"}),
      unread("PLINK 2 .pgen",
             "f={0}; plink2 --pfile \"${{f%.pgen}}\" --max-alleles 2 --make-bed --out converted",
             {"\x6C\x1B\2", "\x6C\x1B\3", "\x6C\x1B\4", "\x6C\x1B\x10", "\x6C\x1B\x11"}),
      unread("BCF", "plink2 --bcf {0} --max-alleles 2 --make-bed --out converted", {"BCF\2"}),
      unread("R's .rds",
             "Rscript -e 'write.csv(as.matrix(readRDS(commandArgs(TRUE))), \"converted.csv\")' {0}",
             {"X\n\0\0\0"sv}),
      unread("R's .RData",
             "Rscript -e 'write.csv(as.matrix(get(load(commandArgs(TRUE))[1])), "
             "\"converted.csv\")' {0}",
             {"RDX2\n", "RDX3\n"}),
      unread("a Python pickle",
             python_conversion("numpy, pandas",
                               "numpy.save('converted.npy', pandas.read_pickle(sys.argv[1]))"),
             {"\x80\2", "\x80\3", "\x80\4", "\x80\5"}),
      unread("a GIF or BMP image", image_conversion(), {"GIF87a", "GIF89a", "BM"}),
      unread("a WebP image", image_conversion(), {"WEBP"}, 8),
      unread("a tar archive", "tar -xf {0}", {"ustar"}, 257),
      packed("a zip archive", "python3 -m zipfile -e {0} .", "PK\3\4"),
      packed("compressed twice", "gzip -dc {0} | gzip -dc > converted", "\x1F\x8B"),
      {.name = "compressed by bzip2",
       .recognises =
           [](MatrixFile& file, const Arguments&) {
             return file.starts_with("BZh") && file.head().find("1AY&SY") == 4;
           },
       .conversion = "bzip2 -dc {0} > converted"},
      packed("compressed by xz", "xz -dc {0} > converted", "\xFD\x37zXZ"),
      packed("compressed by Zstandard", "zstd -dc {0} > converted", "\x28\xB5\x2F\xFD")};
}

}  // namespace sketchlab
