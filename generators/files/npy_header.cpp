#include "sketchlab/generators/files/npy.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// What follows "'key':" in the header, which is a Python dictionary.
std::string_view after_key(std::string_view dictionary, const std::string& key) {
  std::size_t at = std::min(dictionary.find("'" + key + "'"), dictionary.find('"' + key + '"'));
  if (at != std::string_view::npos) at = dictionary.find_first_not_of(": ", at + key.size() + 2);
  if (at == std::string_view::npos) throw InvalidArgument("the header has no " + key);
  return dictionary.substr(at);
}

void read_npy_type(std::string_view text, NpyHeader& header) {
  if (text.starts_with('[')) throw NoNumbers("holds records with named fields, not numbers");
  header.descr = text.substr(1, text.find(text[0], 1) - 1);
  std::string_view type = header.descr;
  header.big_endian = type.starts_with('>');
  if (type.find_first_of("<>|=") == 0) type.remove_prefix(1);
  if (type.starts_with('O')) throw NoNumbers("holds Python objects, not numbers");
  const std::vector<std::string_view> known{"b1", "i1", "i2", "i4", "i8",  "u1", "u2",  "u4",
                                            "u8", "f2", "f4", "f8", "f16", "c8", "c16", "c32"};
  if (std::ranges::find(known, type) == known.end()) {
    throw NoNumbers("has the type {}, which is not a kind of number", quote(header.descr));
  }
  header.kind = type[0];
  header.size = *parse_integer(type.substr(1));
}

void read_npy_shape(std::string_view text, NpyHeader& header) {
  const std::size_t close = text.find(')');
  if (!text.starts_with('(') || close == std::string_view::npos) {
    throw InvalidArgument("the header's shape is not a tuple");
  }
  const std::string_view shape = text.substr(0, close + 1);
  constexpr std::string_view kBetween = "(), L";  // Python 2 wrote 3L
  for (std::size_t at = shape.find_first_not_of(kBetween); at != std::string_view::npos;) {
    const std::size_t end = shape.find_first_of(kBetween, at);
    const auto size = parse_integer(shape.substr(at, end - at));
    if (!size || *size < 0) throw InvalidArgument("its shape is {}", quote(shape));
    header.sizes.push_back(*size);
    at = shape.find_first_not_of(kBetween, end);
  }
}

}  // namespace

NpyHeader parse_npy_header(std::string_view bytes) {
  if (!bytes.starts_with(kNpySignature)) throw InvalidArgument("it is not in NumPy's format");
  if (bytes.size() < 12) throw InvalidArgument("the file ends inside its header");
  const auto byte = [&](std::size_t i) -> std::size_t {
    return static_cast<unsigned char>(bytes[i]);
  };
  if (byte(6) < 1 || byte(6) > 3) {
    throw InvalidArgument("its .npy version is {}; 1 to 3 are known", byte(6));
  }
  const std::size_t start = byte(6) == 1 ? 10 : 12;
  const std::size_t length = unsigned_word(bytes.substr(8, start - 8), false);
  if (length > bytes.size() - start) throw InvalidArgument("the file ends inside its header");

  const std::string_view dictionary = bytes.substr(start, length);
  NpyHeader header{.start = start + length, .data = bytes.substr(start + length)};
  read_npy_type(after_key(dictionary, "descr"), header);
  read_npy_shape(after_key(dictionary, "shape"), header);
  const std::string_view order = after_key(dictionary, "fortran_order");
  header.fortran_order = order.starts_with("True");
  if (!header.fortran_order && !order.starts_with("False")) {
    throw InvalidArgument("the header's fortran_order is neither True nor False");
  }
  return header;
}

void require_npy_data(const NpyHeader& header) {
  if (header.entries() * static_cast<double>(header.size) ==
      static_cast<double>(header.data.size()))
    return;
  throw InvalidArgument(
      "the header promises {} entries of {} bytes, but {} bytes follow",
      header.sizes.empty() ? "1" : fmt::format("{}", fmt::join(header.sizes, " x ")), header.size,
      header.data.size());
}

NpyHeader read_npy_header(std::string_view bytes, const std::string& name) {
  try {
    NpyHeader header = parse_npy_header(bytes);
    const std::vector<std::uint64_t>& sizes = header.sizes;
    if (sizes.size() > 2)
      throw InvalidArgument("it has {} dimensions, {}; a matrix has at most two", sizes.size(),
                            fmt::join(sizes, " x "));
    if (!sizes.empty()) header.rows = sizes[0];
    if (sizes.size() == 2) header.cols = sizes[1];
    require_sizes(header.rows, header.cols);
    require_npy_data(header);
    return header;
  } catch (const NoNumbers& error) {
    throw InputError(name + ": it " + error.what());
  } catch (const InvalidArgument& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace sketchlab
