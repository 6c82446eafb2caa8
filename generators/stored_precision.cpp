#include "sketchlab/generators/stored_precision.h"

#include <fmt/core.h>

#include <bit>
#include <charconv>

#include "sketchlab/support/lists.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// What a number needs to be written exactly.
struct Digits {
  int bits = 0;
  int significant = 0;
  int decimals = -400;
};

Digits digits_of(double entry) {
  const std::uint64_t hidden_bit = std::uint64_t{1} << 52;
  // The shortest text that reads back, as d.ddde+xx.
  std::array<char, 32> text{};
  std::to_chars(text.data(), &text.back(), std::abs(entry), std::chars_format::scientific);
  const std::size_t mark = std::string_view(text.data()).find('e');
  const int significant = std::max(1, static_cast<int>(mark) - 1);
  return {53 - std::countr_zero(std::bit_cast<std::uint64_t>(entry) | hidden_bit), significant,
          significant - 1 - static_cast<int>(*parse_integer(&text.at(mark + 1)))};
}

template <typename Scalar>
StoredPrecision precision_of(const Operator<Scalar>& a) {
  constexpr Index kColumnsLookedAt = 64;
  const Index count = std::min(a.cols(), kColumnsLookedAt);
  const Matrix<Scalar> sample = a.select_columns(index_range(0, count) * a.cols() / count);
  const arma::vec parts = arma::nonzeros(arma::join_cols(arma::real(sample), arma::imag(sample)));
  const std::vector<Digits> all = mapped(parts, digits_of);
  Digits digits;
  for (const Digits& one : all) {
    digits = {std::max(digits.bits, one.bits), std::max(digits.significant, one.significant),
              std::max(digits.decimals, one.decimals)};
  }
  const double largest = arma::abs(sample).max();
  // Small integers and numbers such as 0.25 are meant as they stand.
  if (digits.significant < 4 || (digits.decimals <= 0 && largest < 1e6)) return {};
  // In rounded text most entries use nearly all the digits.
  const bool is_rounded =
      digits.significant <= 13 &&
      3 * std::ranges::count_if(all,
                                [&](const Digits& one) {
                                  return one.significant >= digits.significant - 1 ||
                                         one.decimals >= digits.decimals - 1;
                                }) >=
          std::ssize(all);
  StoredPrecision found;
  // What was computed in a short format is off by some units in its last place. Nine digits are
  // how a float32 is printed.
  if (digits.bits <= 24 || (is_rounded && digits.significant <= 9)) found = {0x1p-21, "float32"};
  if (digits.bits <= 11) found = {0x1p-10, "half precision"};
  if (!is_rounded) return found;
  // Half a unit of the last digit, which may be a fixed decimal place.
  const double relative = 5 * std::pow(10.0, -digits.significant);
  const double absolute = 0.5 * std::pow(10.0, -digits.decimals) / largest;
  const arma::mat sizes = arma::abs(sample) / largest;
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
