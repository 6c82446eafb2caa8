// The entries are the stored levels, with no gamma correction. Colour becomes Rec. 601 luma.
#include <fmt/core.h>
#include <png.h>

#include <csetjmp>
#include <cstring>

#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab {
namespace {

class PngDecoder {
 public:
  PngDecoder(std::string_view bytes, std::string name)
      : rest_(bytes),
        name_(std::move(name)),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) throw std::bad_alloc();
    png_set_read_fn(png_, this, on_read);
  }
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;

  // libpng reports errors by longjmp, so `step` must own nothing that has a destructor.
  template <typename Step>
  void run(const Step& step) {
    if (setjmp(png_jmpbuf(png_)) != 0) throw InputError(name_ + ": broken PNG: " + error_);
    step(png_, info_);
  }

 private:
  static void on_error(png_structp png, png_const_charp message) {
    static_cast<PngDecoder*>(png_get_error_ptr(png))->error_ = message;
    png_longjmp(png, 1);
  }

  static void on_warning(png_structp, png_const_charp) {}

  static void on_read(png_structp png, png_bytep out, std::size_t count) {
    std::string_view& rest = static_cast<PngDecoder*>(png_get_io_ptr(png))->rest_;
    if (count > rest.size()) png_error(png, "the file ends early");
    std::memcpy(out, rest.data(), count);
    rest.remove_prefix(count);
  }

  std::string_view rest_;
  std::string name_;
  std::string error_;
  png_structp png_;
  png_infop info_;
};

struct PngLayout {
  Index rows = 0;
  Index cols = 0;
  Index channels = 0;
  Index sample_bytes = 0;
  int stored_bits = 0;
  bool has_alpha = false;
};

PngLayout read_png_layout(png_structp png, png_infop info) {
  png_read_info(png, info);
  const int type = png_get_color_type(png, info);
  const int stored_bits = type == PNG_COLOR_TYPE_PALETTE ? 8 : png_get_bit_depth(png, info);
  if (type == PNG_COLOR_TYPE_PALETTE) png_set_palette_to_rgb(png);
  png_set_packing(png);
  png_set_strip_alpha(png);
  png_set_interlace_handling(png);
  png_read_update_info(png, info);
  return {.rows = png_get_image_height(png, info),
          .cols = png_get_image_width(png, info),
          .channels = png_get_channels(png, info),
          .sample_bytes = stored_bits == 16 ? Index{2} : Index{1},
          .stored_bits = stored_bits,
          .has_alpha = (type & PNG_COLOR_MASK_ALPHA) != 0};
}

TestMatrix read_png(MatrixFile& file, const Arguments& /*keys*/) {
  const std::string_view bytes = file.bytes();
  const std::string name = file.path;
  PngDecoder decoder(bytes, name);
  PngLayout layout;
  decoder.run([&](png_structp png, png_infop info) { layout = read_png_layout(png, info); });
  // Deflate packs at most 1032 bytes into one, and a pixel takes at least a bit.
  const Index pixels = layout.rows * layout.cols;
  if (pixels > bytes.size() * 1032 * 8) {
    throw InputError("{}: the header promises {} x {} pixels, more than {} bytes hold", name,
                     layout.cols, layout.rows, bytes.size());
  }
  require_readable({layout.rows, layout.cols});

  const Index pixel_bytes = layout.channels * layout.sample_bytes;
  std::vector<png_byte> samples(pixels * pixel_bytes);
  std::vector<png_bytep> rows(layout.rows);
  for (Index i = 0; i < layout.rows; ++i) rows[i] = &samples[i * layout.cols * pixel_bytes];
  decoder.run([&](png_structp png, png_infop) { png_read_image(png, rows.data()); });

  arma::mat a(layout.rows, layout.cols, arma::fill::none);
  for (Index i = 0; i < layout.rows; ++i) {
    for (Index j = 0; j < layout.cols; ++j) {
      const auto level = [&](Index channel) -> double {
        const png_byte* at = rows[i] + j * pixel_bytes + channel * layout.sample_bytes;
        return layout.sample_bytes == 2 ? at[0] << 8 | at[1] : at[0];
      };
      a.at(i, j) = layout.channels == 1 ? level(0) : grey_level(level(0), level(1), level(2));
    }
  }
  TestMatrix matrix = dense_test_matrix(
      std::move(a), fmt::format("PNG image, grey levels 0 to {}", (1 << layout.stored_bits) - 1));
  if (layout.channels > 1) matrix.notes.emplace_back(kColourNote);
  if (layout.has_alpha) matrix.notes.emplace_back("transparency left out");
  return matrix;
}

}  // namespace

FileFormat png_format() {
  return {.key = "png", .name = "PNG", .recognises = by_signature({"\x89PNG"}), .read = read_png};
}

}  // namespace sketchlab
