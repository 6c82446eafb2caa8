// The entries are the stored levels of one page, as integers of any width or as floats.
#include <tiffio.h>

#include "sketchlab/generators/files/libraries/isolated.h"
#include "sketchlab/generators/files/libraries/readers.h"
#include "sketchlab/generators/files/npy.h"
#include "sketchlab/generators/files/variables.h"
#include "sketchlab/support/memory.h"

namespace sketchlab {
namespace {

// An error in a tag that is not needed does not stop libtiff, so only the last one is kept.
std::array<char, 200> last_tiff_error{};

void on_tiff_error(const char* /*module*/, const char* format, va_list arguments) {
  std::vsnprintf(last_tiff_error.data(), last_tiff_error.size(), format, arguments);
}

void require_tiff(bool has_worked) {
  if (!has_worked) throw InvalidArgument("broken TIFF: {}", last_tiff_error.data());
}

template <typename Number>
Number tiff_field(TIFF* tiff, std::uint32_t tag) {
  Number value = 0;
  TIFFGetFieldDefaulted(tiff, tag, &value);
  return value;
}

// A thumbnail is no page.
void choose_page(TIFF* tiff, const Arguments& keys, const std::string& name,
                 std::vector<std::string>& cautions) {
  std::vector<Variable> pages;
  std::vector<toff_t> offsets;
  do {
    if ((tiff_field<std::uint32_t>(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0)
      continue;
    pages.push_back({std::to_string(pages.size() + 1),
                     {tiff_field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH),
                      tiff_field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH)}});
    offsets.push_back(TIFFCurrentDirOffset(tiff));
  } while (TIFFReadDirectory(tiff) != 0);
  require_tiff(TIFFSetSubDirectory(tiff, offsets[choose_variable(pages, keys, name, cautions)]) !=
               0);
}

class TiffPage {
 public:
  explicit TiffPage(TIFF* tiff) : tiff_(tiff) {
    if (model_ == PHOTOMETRIC_YCBCR && small(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG) {
      TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
      model_ = PHOTOMETRIC_RGB;
    }
    channels_ = model_ == PHOTOMETRIC_RGB ? 3 : 1;
    std::uint16_t extras = 0;
    std::uint16_t* kinds = nullptr;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    const bool has_alpha = extras == 1 && (kinds[0] != EXTRASAMPLE_UNSPECIFIED || channels_ == 3);
    if (model_ > PHOTOMETRIC_PALETTE || samples_ != channels_ + (has_alpha ? 1 : 0) ||
        tiff_field<std::uint32_t>(tiff, TIFFTAG_IMAGEDEPTH) > 1)
      throw InvalidArgument(
          "the image has {} channels, and is neither grey nor RGB; save it as one of those",
          samples_);
    const bool is_whole = contains(std::array<Index, 4>{8, 16, 32, 64}, bits_);
    const std::uint16_t format = small(TIFFTAG_SAMPLEFORMAT);
    kind_ = format == SAMPLEFORMAT_IEEEFP ? 'f' : format == SAMPLEFORMAT_INT ? 'i' : 'u';
    if (format > SAMPLEFORMAT_VOID || (!is_whole && (kind_ != 'u' || bits_ > 15)) ||
        (kind_ == 'f' && bits_ == 8))
      throw InvalidArgument("samples of format {} with {} bits are not read", format, bits_);
    if (model_ == PHOTOMETRIC_PALETTE)
      require_tiff(
          kind_ == 'u' && bits_ <= 16 &&
          TIFFGetField(tiff, TIFFTAG_COLORMAP, palette_.data(), &palette_[1], &palette_[2]) != 0);
  }

  [[nodiscard]] StoredMatrix read() const {
    StoredMatrix stored = StoredMatrix::with_room({.rows = large(TIFFTAG_IMAGELENGTH),
                                                   .cols = large(TIFFTAG_IMAGEWIDTH),
                                                   .is_by_rows = true});
    const Index height = is_tiled_ ? large(TIFFTAG_TILELENGTH)
                                   : std::min<Index>(large(TIFFTAG_ROWSPERSTRIP), stored.rows);
    const Index width = is_tiled_ ? large(TIFFTAG_TILEWIDTH) : stored.cols;
    require_tiff(height > 0 && width > 0);
    const Index planes = small(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? samples_ : 1;
    const Index together = samples_ / planes;
    const Index line_bytes = (width * together * bits_ + 7) / 8;
    require_readable({.rows = height, .cols = width});
    std::vector<std::string> blocks(std::min(planes, channels_),
                                    std::string(height * line_bytes, '\0'));
    std::vector<std::vector<double>> lines(blocks.size(), std::vector<double>(width * together));
    for (Index top = 0; top < stored.rows; top += height) {
      const Index used = std::min(height, stored.rows - top);
      for (Index left = 0; left < stored.cols; left += width) {
        for (Index plane = 0; plane < blocks.size(); ++plane)
          read_block(top, left, plane, used * line_bytes, blocks[plane]);
        for (Index i = 0; i < used; ++i) {
          for (Index plane = 0; plane < blocks.size(); ++plane)
            unpack(std::string_view(blocks[plane]).substr(i * line_bytes), lines[plane]);
          for (Index j = 0; j < std::min(width, stored.cols - left); ++j) {
            const auto level = [&](Index channel) {
              return planes > 1 ? lines[channel][j] : lines[0][j * together + channel];
            };
            stored.values[(top + i) * stored.cols + left + j] =
                channels_ == 3 ? grey_level(level(0), level(1), level(2)) : shade(level(0));
          }
        }
      }
    }
    stored.note =
        fmt::format("TIFF image, {} bits to a level", model_ == PHOTOMETRIC_PALETTE ? 8 : bits_);
    if (model_ >= PHOTOMETRIC_RGB) stored.note += std::string("; ") + kColourNote;
    if (samples_ > channels_) stored.note += "; transparency left out";
    if (model_ == PHOTOMETRIC_MINISWHITE)
      stored.cautions.emplace_back("the levels are as stored, and 0 is white");
    return stored;
  }

 private:
  [[nodiscard]] std::uint16_t small(std::uint32_t tag) const {
    return tiff_field<std::uint16_t>(tiff_, tag);
  }
  [[nodiscard]] std::uint32_t large(std::uint32_t tag) const {
    return tiff_field<std::uint32_t>(tiff_, tag);
  }

  void read_block(Index top, Index left, Index plane, Index needed, std::string& block) const {
    const auto room = static_cast<tmsize_t>(block.size());
    const tmsize_t got =
        is_tiled_
            ? TIFFReadEncodedTile(tiff_, TIFFComputeTile(tiff_, left, top, 0, plane), block.data(),
                                  room)
            : TIFFReadEncodedStrip(tiff_, TIFFComputeStrip(tiff_, top, plane), block.data(), room);
    require_tiff(got >= static_cast<tmsize_t>(needed));
  }

  // libtiff has put whole bytes in the machine's order. Other widths start at the highest bit.
  void unpack(std::string_view bytes, std::vector<double>& levels) const {
    if (bits_ % 8 == 0)
      return read_numbers(kind_, bits_ / 8, bytes.data(), levels.size(), levels.data());
    for (Index i = 0, bit = 0; i < levels.size(); ++i) {
      unsigned level = 0;
      for (; bit < (i + 1) * bits_; ++bit)
        level = level << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
      levels[i] = level;
    }
  }

  // A palette has 16 bits to a colour, of which the upper 8 count.
  [[nodiscard]] double shade(double level) const {
    if (model_ != PHOTOMETRIC_PALETTE) return level;
    const auto i = static_cast<Index>(level);
    return grey_level(palette_[0][i] >> 8, palette_[1][i] >> 8, palette_[2][i] >> 8);
  }

  TIFF* tiff_;
  bool is_tiled_ = TIFFIsTiled(tiff_) != 0;
  std::uint16_t model_ = small(TIFFTAG_PHOTOMETRIC);
  Index samples_ = small(TIFFTAG_SAMPLESPERPIXEL);
  Index bits_ = small(TIFFTAG_BITSPERSAMPLE);
  Index channels_ = 1;
  char kind_ = 'u';
  std::array<std::uint16_t*, 3> palette_{};
};

}  // namespace

TestMatrix read_tiff(MatrixFile& file, const Arguments& keys) {
  return read_isolated(file, [&, path = file.unpacked_path()] {
    TIFFSetErrorHandler(on_tiff_error);
    TIFFSetWarningHandler(nullptr);
    TIFF* tiff = TIFFOpen(path.c_str(), "rm");
    require_tiff(tiff != nullptr);
    std::vector<std::string> cautions;
    choose_page(tiff, keys, file.path, cautions);
    StoredMatrix stored = TiffPage(tiff).read();
    stored.cautions = joined(cautions, stored.cautions);
    return stored;
  });
}

}  // namespace sketchlab
