#include <fmt/core.h>

#include <array>
#include <bit>
#include <cstring>

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/generators/files/npy.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/support/file_io.h"

namespace sketchlab {
namespace {

// Converts so many numbers that lie side by side.
using NumberReader = void (*)(const char* bytes, std::size_t count, bool swap, double* out);

template <typename Stored>
double read_stored(const char* bytes, bool swap) {
  std::array<char, sizeof(Stored)> raw{};
  std::memcpy(raw.data(), bytes, raw.size());
  if (swap) std::ranges::reverse(raw);
  Stored value{};
  std::memcpy(&value, raw.data(), raw.size());
  return static_cast<double>(value);
}

// IEEE half precision: a sign, 5 bits of exponent with bias 15, and 10 bits of fraction.
double read_half(const char* bytes, bool swap) {
  const auto bits = static_cast<int>(read_stored<std::uint16_t>(bytes, swap));
  const int exponent = (bits >> 10) & 31;
  const int fraction = bits & 1023;
  double magnitude =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  if (exponent == 31) magnitude = fraction == 0 ? arma::datum::inf : arma::datum::nan;
  return bits >> 15 == 0 ? magnitude : -magnitude;
}

template <typename Stored, auto kRead = read_stored<Stored>>
void read_run(const char* bytes, std::size_t count, bool swap, double* out) {
  constexpr std::size_t kTogether = 8;  // a fixed number, which the compiler makes a vector
  std::size_t i = 0;
  for (; !swap && i + kTogether <= count; i += kTogether) {
    std::array<double, kTogether> values;
    for (std::size_t j = 0; j < kTogether; ++j)
      values[j] = kRead(bytes + (i + j) * sizeof(Stored), false);
    std::ranges::copy(values, out + i);
  }
  for (; i < count; ++i) out[i] = kRead(bytes + i * sizeof(Stored), swap);
}

NumberReader number_reader(char kind, std::size_t size) {
  static constexpr std::array<NumberReader, 4> kSigned{
      read_run<std::int8_t>, read_run<std::int16_t>, read_run<std::int32_t>,
      read_run<std::int64_t>};
  static constexpr std::array<NumberReader, 4> kUnsigned{
      read_run<std::uint8_t>, read_run<std::uint16_t>, read_run<std::uint32_t>,
      read_run<std::uint64_t>};
  static constexpr std::array<NumberReader, 4> kFloating{
      read_run<std::uint16_t, read_half>, read_run<float>, read_run<double>, read_run<long double>};
  const int log_size = std::countr_zero(size);
  if (kind == 'f' || kind == 'c') return kFloating.at(log_size - 1);
  return (kind == 'i' ? kSigned : kUnsigned).at(log_size);
}

template <typename Scalar>
TestMatrix read_npy_data(const NpyHeader& header) {
  require_readable({header.rows, header.cols, kIsComplex<Scalar>});
  // Row-major data is the transpose in column-major order.
  Matrix<Scalar> a = unfilled_matrix<Scalar>(header.fortran_order ? header.rows : header.cols,
                                             header.fortran_order ? header.cols : header.rows);
  read_entries(header, 0, a.n_elem, a.memptr());
  if (!header.fortran_order) a = transpose_of(a);
  return dense_test_matrix(std::move(a), npy_note(header));
}

// Padded so that the data starts at byte 128, aligned for memory mapping.
std::string npy_preamble(const char* type, const std::string& shape) {
  constexpr char kHeaderLength = 118;
  const std::string dictionary =
      fmt::format("{{'descr': '{}{}', 'fortran_order': True, 'shape': ({}), }}",
                  kBigEndianMachine ? '>' : '<', type, shape);
  return std::string(kNpySignature) + '\1' + '\0' + kHeaderLength + '\0' +
         fmt::format("{:<{}}\n", dictionary, kHeaderLength - 1);
}

}  // namespace

void read_numbers(char kind, std::size_t size, const char* bytes, std::size_t count, double* out,
                  bool swaps_bytes) {
  number_reader(kind, size)(bytes, count, swaps_bytes, out);
}

template <typename Scalar>
void read_entries(const NpyHeader& header, Index first, Index count, Scalar* out) {
  constexpr std::size_t kParts = kIsComplex<Scalar> ? 2 : 1;
  read_numbers(header.kind, header.size / kParts, header.data.data() + first * header.size,
               count * kParts, reinterpret_cast<double*>(out),
               header.big_endian != kBigEndianMachine);
}

std::string npy_note(const NpyHeader& header) {
  return fmt::format("NumPy array of {} in {} order", header.descr,
                     header.fortran_order ? "Fortran" : "C");
}

SKETCHLAB_INSTANTIATE(read_entries);

TestMatrix read_npy(std::string_view bytes, const std::string& name) {
  const NpyHeader header = read_npy_header(bytes, name);
  return header.kind == 'c' ? read_npy_data<Complex>(header) : read_npy_data<double>(header);
}

void write_npy_indices(const std::filesystem::path& path, const Indices& indices) {
  AtomicFile file(path);
  file.write(npy_preamble("i8", fmt::format("{},", indices.n_elem)));
  file.write({reinterpret_cast<const char*>(indices.memptr()), indices.n_elem * sizeof(Index)});
  file.commit(AtomicFile::Durability::kCached);
}

template <typename Scalar>
void write_npy(const std::filesystem::path& path, const Operator<Scalar>& a) {
  AtomicFile file(path);
  file.write(
      npy_preamble(kIsComplex<Scalar> ? "c16" : "f8", fmt::format("{}, {}", a.rows(), a.cols())));
  for_column_blocks(a, [&](const Matrix<Scalar>& block) {
    file.write({reinterpret_cast<const char*>(block.memptr()), block.n_elem * sizeof(Scalar)});
  });
  file.commit(AtomicFile::Durability::kCached);
}

SKETCHLAB_INSTANTIATE(write_npy);

FileFormat npy_format() {
  const auto read = [](MatrixFile& file, const Arguments&) {
    return file.mapping() ? map_npy(file.mapping(), file.path) : read_npy(file.bytes(), file.path);
  };
  const auto write = [](const std::filesystem::path& path, const TestMatrix& matrix) {
    std::visit([&](const auto& typed) { write_npy(path, *typed.a); }, matrix.typed);
  };
  return {.key = "npy",
          .name = ".npy",
          .recognises = by_signature({kNpySignature}),
          .read = read,
          .extension = ".npy",
          .write = write};
}

}  // namespace sketchlab
