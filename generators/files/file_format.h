// What a format of matrix files declares. Each has a file, and a line in formats.cpp.
#pragma once

#include <optional>

#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/generators/test_matrix.h"
#include "sketchlab/support/arguments.h"
#include "sketchlab/support/file_io.h"
#include "sketchlab/support/mapped_file.h"

namespace sketchlab {

// A file that is read, unpacked and decoded no further than it is asked. Throws InputError.
class MatrixFile {
 public:
  MatrixFile(std::filesystem::path where, std::optional<std::string> content = {})
      : path(std::move(where)), given_(std::move(content)) {}

  // The first 64 kB after any gzip, by which a format is recognised; and the same as text.
  std::string_view head();
  std::string_view head_text();
  bool starts_with(std::string_view signature) { return head().starts_with(signature); }
  // Whether it has that extension, in any case and before that of any gzip.
  bool is_named(std::string_view extension);

  // The content after any gzip: whole, in pieces that take no memory, or as a file for a library.
  std::string_view bytes();
  void for_pieces(const std::function<void(std::string_view)>& use);
  std::filesystem::path unpacked_path();
  // Null unless the file is large and not packed. Its entries can then stay where they are.
  std::shared_ptr<const MappedFile> mapping();
  // In UTF-8, with LF line ends.
  std::string_view text();

  const std::filesystem::path path;

 private:
  std::string_view stored();

  std::optional<std::string> given_;
  std::shared_ptr<const MappedFile> mapping_;
  std::optional<std::string> head_;
  std::optional<std::string> head_text_;
  std::optional<std::string> unpacked_;
  std::optional<std::string> text_;
  std::shared_ptr<const TemporaryFolder> folder_;
};

// What a format is recognised by. The surer clues are tried first.
enum class Clue { kSignature, kText, kAnyText };

struct FileFormat {
  std::string key;  // its value of `format`; empty for one that no build reads
  std::string name;
  Clue clue = Clue::kSignature;
  // The arguments are the entry's keys, which may show that a table is meant.
  std::function<bool(MatrixFile&, const Arguments&)> recognises;
  // Unset if the format is not read, or its library is not built in.
  std::function<TestMatrix(MatrixFile&, const Arguments&)> read;
  std::string conversion;               // then a command that helps, with {0} for the file
  std::string library;                  // the optional one that it needs
  std::vector<Parameter> keys;          // optional ones, which any other format refuses
  std::string extension;                // of the files that it writes, or that have companions
  std::vector<std::string> companions;  // the extensions of the files beside it that it reads too
  std::function<void(const std::filesystem::path&, const TestMatrix&)> write;
};

const std::vector<FileFormat>& file_formats();

// Refuses another format's keys, and a format that is not read.
TestMatrix read_as(const FileFormat& format, MatrixFile& file, const Arguments& arguments);

// For `recognises`: the content starts with one of these.
std::function<bool(MatrixFile&, const Arguments&)> by_signature(
    std::vector<std::string_view> signatures);

template <typename Scalar>
TestMatrix dense_test_matrix(Matrix<Scalar> a, const std::string& note) {
  return {TypedMatrix<Scalar>{std::make_shared<DenseOperator<Scalar>>(std::move(a))}, {note}};
}

// Calls use(block) on consecutive dense blocks of columns, so that A is never dense as a whole.
template <typename Scalar, typename Use>
void for_column_blocks(const Operator<Scalar>& a, const Use& use) {
  const Index width = 1 + (Index{1} << 20) / (a.rows() + 1);
  for (Index begin = 0; begin < a.cols(); begin += width) {
    use(a.select_columns(index_range(begin, std::min(a.cols(), begin + width))));
  }
}

}  // namespace sketchlab
