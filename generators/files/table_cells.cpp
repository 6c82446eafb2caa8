#include "sketchlab/generators/files/table_cells.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "sketchlab/support/lists.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// One to three digits, not starting with 0, and then groups of three.
bool groups_thousands(std::string_view whole, char group) {
  if (whole.starts_with('-') || whole.starts_with('+')) whole.remove_prefix(1);
  if (whole.size() % 4 == 0 || whole.starts_with('0')) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const bool is_digit = whole[i] >= '0' && whole[i] <= '9';
    if ((whole.size() - i) % 4 == 0 ? whole[i] != group : !is_digit) return false;
  }
  return true;
}

std::optional<double> plain_number(std::string_view cell, char decimal, bool settled) {
  if (decimal == '.') {
    if (const std::optional<double> plain = parse_real(cell)) return plain;
  }
  constexpr std::string_view kTypesetMinus = "\xE2\x88\x92";
  std::string text(cell);
  if (text.starts_with(kTypesetMinus)) text.replace(0, kTypesetMinus.size(), "-");
  const char group = decimal == '.' ? ',' : '.';
  if (const auto groups = std::ranges::count(text, group); groups > 0) {
    const std::size_t mark = text.find(decimal);
    const bool has_mark = mark != std::string::npos;
    if (!groups_thousands(std::string_view(text).substr(0, mark), group) ||
        (has_mark && text.find(group, mark) != std::string::npos) ||
        !(settled || has_mark || groups > 1)) {
      return std::nullopt;
    }
    std::erase(text, group);
  }
  std::ranges::replace(text, decimal, '.');
  return parse_real(text);
}

using Number = std::complex<double>;

// "1+2i", "(1+2j)", "1 - 2im" or "2i", as MATLAB, NumPy, Julia and R write them.
std::optional<Number> complex_number(std::string_view cell, const CellRules& rules) {
  if (cell.starts_with('(') && cell.ends_with(')')) cell = cell.substr(1, cell.size() - 2);
  if (cell.ends_with("im")) cell.remove_suffix(1);
  if (!cell.ends_with('i') && !cell.ends_with('j')) return std::nullopt;
  std::string text(cell.substr(0, cell.size() - 1));
  if (text.find_first_of("0123456789") == std::string::npos) return std::nullopt;
  std::erase(text, ' ');
  if (const std::size_t both = text.find("+-"); both != std::string::npos) text.erase(both, 1);
  std::size_t sign = text.find_last_of("+-");
  while (sign != std::string::npos && sign > 0 && (text[sign - 1] == 'e' || text[sign - 1] == 'E'))
    sign = text.find_last_of("+-", sign - 1);
  if (sign == std::string::npos) sign = 0;
  const auto real =
      sign == 0 ? 0.0 : plain_number(text.substr(0, sign), rules.decimal, rules.is_settled);
  const auto imag = plain_number(text.substr(sign), rules.decimal, rules.is_settled);
  return real && imag ? std::optional(Number(*real, *imag)) : std::nullopt;
}

std::optional<double> truth_value(std::string_view cell) {
  const std::string word = cell.size() <= 5 ? lowercase(cell) : "";
  return word == "true" || word == "false" ? std::optional(word == "true" ? 1.0 : 0.0)
                                           : std::nullopt;
}

// A number with a sign of a currency or of percent. Accountants put a loss in brackets.
std::optional<double> amount(std::string_view cell, const CellRules& rules) {
  const bool is_loss = cell.starts_with('(') && cell.ends_with(')');
  for (const std::string_view sign : {"%", "$", "\u20AC", "\u00A3", "\u00A5", "\u20B9"}) {
    if (cell.find(sign) == std::string_view::npos) continue;
    std::string text(is_loss ? cell.substr(1, cell.size() - 2) : cell);
    const std::size_t at = text.find(sign);
    const bool is_last = at + sign.size() == text.size();
    if (!is_last && (sign == "%" || at > (text[0] == '-' ? 1 : 0))) return std::nullopt;
    text.erase(at, sign.size());
    std::erase_if(text, [](char c) { return c == ' ' || c == '\xC2' || c == '\xA0'; });
    const std::optional<double> number = plain_number(text, rules.decimal, rules.is_settled);
    if (!number || !std::isfinite(*number)) return std::nullopt;
    return (is_loss ? -*number : *number) / (sign == "%" ? 100 : 1);
  }
  return std::nullopt;
}

}  // namespace

bool is_missing_cell(std::string_view cell) {
  constexpr std::array<std::string_view, 12> kWords{"<na>", "",     "na",   "n/a", "nan", "-nan",
                                                    "null", "none", "#n/a", "?",   "-",   "."};
  return cell.size() <= 4 && contains(kWords, lowercase(cell));
}

std::optional<Number> parse_cell(std::string_view cell, const CellRules& rules) {
  if (const auto plain = plain_number(cell, rules.decimal, rules.is_settled)) return *plain;
  if (const auto truth = truth_value(cell)) return *truth;
  if (const auto number = complex_number(cell, rules)) return number;
  if (const auto number = rules.takes_amounts ? amount(cell, rules) : std::nullopt) return *number;
  return std::nullopt;
}

CellKind kind_of_cell(std::string_view cell) {
  if (is_missing_cell(cell)) return CellKind::kMissing;
  if (cell.size() > 2000)
    return CellKind::kWord;  // it may be a whole line, which is not worth copying
  for (const char decimal : {'.', ','}) {
    if (plain_number(cell, decimal, true)) return CellKind::kNumber;
    if (complex_number(cell, {decimal, true}))
      return cell.find_first_of("+-.(") == std::string_view::npos ? CellKind::kSymbol
                                                                  : CellKind::kNumber;
    if (amount(cell, {decimal, true})) return CellKind::kAmount;
  }
  return truth_value(cell) ? CellKind::kSymbol : CellKind::kWord;
}

char evident_decimal(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return 0;
  const bool by_point = parse_cell(cell, {'.', true, true}).has_value();
  if (by_point == parse_cell(cell, {',', true, true}).has_value()) return 0;
  return by_point ? '.' : ',';
}

}  // namespace sketchlab
