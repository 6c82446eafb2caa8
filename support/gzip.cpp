#include "sketchlab/support/file_io.h"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>
#include <vector>

#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"

namespace sketchlab {

void for_inflated_pieces(std::string_view bytes, const std::string& name,
                         const std::function<bool(std::string_view)>& use) {
  constexpr int kEitherHeader = MAX_WBITS + 32;
  z_stream stream{};
  if (inflateInit2(&stream, kEitherHeader) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  std::vector<char> piece(1 << 18);
  while (true) {
    const auto offered = static_cast<uInt>(std::min<std::size_t>(bytes.size(), 1 << 30));
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = piece.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError("{}: the compressed data is {}", name,
                       stream.msg != nullptr ? std::string("damaged: ") + stream.msg : "cut short");
    }
    bytes.remove_prefix(offered - stream.avail_in);
    if (!use(std::string_view(piece.data(), piece.size() - stream.avail_out))) return;
    if (status != Z_STREAM_END) continue;
    if (bytes.find_first_not_of('\0') == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

std::string gunzip(std::string_view bytes, const std::string& name) {
  constexpr double kShareForText = 0.125;  // parsing takes several times the size of the text
  const double most = kShareForText * usable_memory();
  std::size_t size = 0;
  for_inflated_pieces(bytes, name, [&](std::string_view piece) {
    size += piece.size();
    if (static_cast<double>(size) <= most) return true;
    throw InputError("{}: it unpacks to more than {}, an eighth of this machine's memory", name,
                     format_bytes(most));
  });
  std::string whole;
  whole.reserve(size);
  for_inflated_pieces(bytes, name, [&](std::string_view piece) {
    whole += piece;
    return true;
  });
  return whole;
}

}  // namespace sketchlab
