#include "sketchlab/generators/files/file_format.h"

#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"
#include "sketchlab/support/text.h"

namespace sketchlab {

std::string_view MatrixFile::stored() {
  if (!given_ && !mapping_) mapping_ = std::make_shared<const MappedFile>(path);
  return given_ ? *given_ : mapping_->bytes();
}

std::string_view MatrixFile::head() {
  constexpr std::size_t kHead = 1 << 16;
  if (head_) return *head_;
  std::string start(is_gzip(stored()) ? "" : stored().substr(0, kHead));
  if (is_gzip(stored())) {
    for_inflated_pieces(stored(), path, [&](std::string_view piece) {
      return start.append(piece.substr(0, kHead - start.size())).size() < kHead;
    });
  }
  if (start.empty()) throw InputError(path.string() + ": the file is empty");
  return head_.emplace(std::move(start));
}

std::string_view MatrixFile::head_text() {
  if (!head_text_) head_text_ = decode_text(std::string(head()));
  return *head_text_;
}

bool MatrixFile::is_named(std::string_view extension) {
  return lowercase((is_gzip(stored()) ? path.stem() : path).extension().string()) == extension;
}

std::string_view MatrixFile::bytes() {
  if (!is_gzip(stored())) return stored();
  if (!unpacked_) unpacked_ = gunzip(stored(), path);
  return *unpacked_;
}

void MatrixFile::for_pieces(const std::function<void(std::string_view)>& use) {
  constexpr std::size_t kPiece = 1 << 22;
  if (is_gzip(stored())) {
    return for_inflated_pieces(stored(), path, [&](std::string_view piece) {
      use(piece);
      return true;
    });
  }
  for (std::size_t at = 0; at < stored().size(); at += kPiece) {
    use(stored().substr(at, kPiece));
    if (mapping_) mapping_->release(stored().substr(at, kPiece));
  }
}

std::filesystem::path MatrixFile::unpacked_path() {
  if (!given_ && !is_gzip(stored())) return absolute(path);
  if (!folder_) {
    folder_ = std::make_shared<const TemporaryFolder>();
    AtomicFile copy(folder_->path() / "unpacked");
    copy.write(bytes());
    copy.commit(AtomicFile::Durability::kCached);
  }
  return folder_->path() / "unpacked";
}

std::shared_ptr<const MappedFile> MatrixFile::mapping() {
  constexpr std::size_t kLeastMapped = 1 << 26;  // bytes
  return stored().size() >= kLeastMapped && !is_gzip(stored()) ? mapping_ : nullptr;
}

std::string_view MatrixFile::text() {
  if (text_) return *text_;
  const std::string_view content = bytes();
  const auto size = static_cast<double>(content.size());
  require_memory(size, path.string() + ": the text");
  // Most text is in that form already, and needs no copy.
  const bool is_plain = is_utf8(content);
  if (is_plain && !content.starts_with("\xEF\xBB\xBF") &&
      content.find('\r') == std::string_view::npos)
    return content;
  require_memory((is_plain ? 2 : 5) * size, path.string() + ": decoding the text");
  text_ = decode_text(std::string(content));
  if (!is_plain && !is_utf8(*text_)) text_ = from_windows_1252(*text_);
  unpacked_.reset();
  if (mapping_) mapping_->release(stored());
  return *text_;
}

std::function<bool(MatrixFile&, const Arguments&)> by_signature(
    std::vector<std::string_view> signatures) {
  return [signatures = std::move(signatures)](MatrixFile& file, const Arguments&) {
    return std::ranges::any_of(signatures,
                               [&](std::string_view one) { return file.starts_with(one); });
  };
}

}  // namespace sketchlab
