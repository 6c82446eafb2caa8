#include "sketchlab/generators/stored_precision.h"

#include <fmt/core.h>

#include <bit>
#include <charconv>

namespace sketchlab {
namespace {

// The most that any entry needs.
struct Digits {
  int bits = 0;
  int significant = 0;
  int decimals = -400;
  double largest = 0;

  void add(double entry) {
    if (entry == 0) return;
    const std::uint64_t hidden_bit = std::uint64_t{1} << 52;
    bits = std::max(bits, 53 - std::countr_zero(std::bit_cast<std::uint64_t>(entry) | hidden_bit));
    // The shortest text that reads back, as d.ddde+xx.
    std::array<char, 32> text{};
    std::to_chars(text.data(), &text.back(), std::abs(entry), std::chars_format::scientific);
    const std::size_t mark = std::string_view(text.data()).find('e');
    const int own = std::max(1, static_cast<int>(mark) - 1);
    significant = std::max(significant, own);
    decimals = std::max(decimals, own - 1 - std::atoi(&text.at(mark + 1)));
    largest = std::max(largest, std::abs(entry));
  }
};

template <typename Scalar>
StoredPrecision precision_of(const Operator<Scalar>& a) {
  constexpr Index kColumnsLookedAt = 64;
  const Index count = std::min(a.cols(), kColumnsLookedAt);
  const Matrix<Scalar> sample = a.select_columns(index_range(0, count) * a.cols() / count);
  Digits digits;
  for (const Scalar entry : sample) {
    digits.add(std::real(entry));
    digits.add(std::imag(entry));
  }
  // Small integers and numbers such as 0.25 are meant as they stand.
  if (digits.significant < 4 || (digits.decimals <= 0 && digits.largest < 1e6)) return {};
  StoredPrecision found;
  // What was computed in a short format is off by some units in its last place. Nine digits are
  // how a float32 is printed.
  if (digits.bits <= 24 || digits.significant <= 9) found = {0x1p-21, "float32"};
  if (digits.bits <= 11) found = {0x1p-10, "half precision"};
  if (digits.significant > 13) return found;
  // Half a unit of the last digit, which may be a fixed decimal place.
  const double relative = 5 * std::pow(10.0, -digits.significant);
  const double absolute = 0.5 * std::pow(10.0, -digits.decimals) / digits.largest;
  const arma::mat sizes = arma::abs(sample) / digits.largest;
  const double of_text = arma::norm(arma::clamp(relative * sizes, absolute, HUGE_VAL), "fro") /
                         arma::norm(sizes, "fro");
  return of_text > found.error
             ? StoredPrecision{of_text, fmt::format("{} digits", digits.significant)}
             : found;
}

}  // namespace

StoredPrecision stored_precision(const TestMatrix& matrix) {
  return std::visit([](const auto& typed) { return precision_of(*typed.a); }, matrix.typed);
}

}  // namespace sketchlab
