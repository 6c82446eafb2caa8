// The entries are the decoded levels, in the stored orientation.
#include <cstdio>
// jpeglib.h needs FILE declared.
#include <jerror.h>
#include <jpeglib.h>

#include "sketchlab/generators/files/libraries/isolated.h"
#include "sketchlab/generators/files/libraries/readers.h"

namespace sketchlab {
namespace {

[[noreturn]] void on_jpeg_error(j_common_ptr decoder) {
  std::array<char, JMSG_LENGTH_MAX> message{};
  decoder->err->format_message(decoder, message.data());
  abandon_reading(std::string("broken JPEG: ") + message.data());
}

// After most warnings libjpeg would fill the rest of the image with grey.
void on_jpeg_message(j_common_ptr decoder, int level) {
  const std::array<int, 3> harmless{JWRN_EXTRANEOUS_DATA, JWRN_JFIF_MAJOR, JWRN_ADOBE_XFORM};
  if (level < 0 && !contains(harmless, decoder->err->msg_code)) on_jpeg_error(decoder);
}

StoredMatrix decode_jpeg(std::string_view bytes) {
  jpeg_error_mgr errors{};
  jpeg_decompress_struct decoder{};
  decoder.err = jpeg_std_error(&errors);
  errors.error_exit = on_jpeg_error;
  errors.emit_message = on_jpeg_message;
  jpeg_create_decompress(&decoder);
  jpeg_mem_src(&decoder, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  jpeg_read_header(&decoder, TRUE);
  const bool is_grey = decoder.out_color_space == JCS_GRAYSCALE;
  if (!is_grey && decoder.out_color_space != JCS_RGB)
    throw InvalidArgument("the image is neither grey nor RGB; save it as one of those");
  StoredMatrix stored = StoredMatrix::with_room(
      {.rows = decoder.image_height, .cols = decoder.image_width, .is_by_rows = true});
  jpeg_start_decompress(&decoder);
  std::vector<JSAMPLE> line(3 * stored.cols);
  for (Index i = 0; i < stored.rows; ++i) {
    JSAMPROW start = line.data();
    jpeg_read_scanlines(&decoder, &start, 1);
    for (Index j = 0; j < stored.cols; ++j) {
      stored.values[i * stored.cols + j] =
          is_grey ? line[j] : grey_level(line[3 * j], line[3 * j + 1], line[3 * j + 2]);
    }
  }
  stored.note =
      "JPEG image, grey levels 0 to 255" + (is_grey ? "" : std::string("; ") + kColourNote);
  return stored;
}

}  // namespace

TestMatrix read_jpeg(MatrixFile& file, const Arguments& /*keys*/) {
  return read_isolated(file, [&] { return decode_jpeg(file.bytes()); });
}

}  // namespace sketchlab
