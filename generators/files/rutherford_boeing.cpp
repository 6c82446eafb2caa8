// Rutherford-Boeing and Harwell-Boeing: a header, and then the arrays of CSC in Fortran's fields.
#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/support/text.h"
#include "sketchlab/support/token_lines.h"

namespace sketchlab {
namespace {

// Such as (16I5) or (1P,4E20.12).
struct FortranFormat {
  Index repeats = 1;
  Index width = 0;
  Index decimals = 0;  // of a number that is written without its point
  int scale = 0;       // the power of ten of one that is written without its exponent
};

std::optional<FortranFormat> fortran_format(std::string_view written) {
  std::string text = lowercase(written);
  std::erase_if(text, [](char c) { return c == ' ' || c == '(' || c == ')' || c == ','; });
  const auto take_number = [&](std::int64_t fallback) {
    const std::size_t end = std::min(text.find_first_not_of("-0123456789"), text.size());
    const std::int64_t number =
        end == 0 ? fallback : parse_integer(text.substr(0, end)).value_or(-999);
    text.erase(0, end);
    return number;
  };
  const auto take_one_of = [&](std::string_view letters) {
    const bool is_there = text.find_first_of(letters) == 0;
    text.erase(0, is_there ? 1 : 0);
    return is_there;
  };
  const std::int64_t scale = text.find('p') != std::string::npos ? take_number(0) : 0;
  take_one_of("p");
  const std::int64_t repeats = take_number(1);
  const bool has_kind = take_one_of("iedfg");
  take_one_of("sn");
  const std::int64_t width = take_number(0);
  const std::int64_t decimals = take_one_of(".") ? take_number(0) : 0;
  if (!has_kind || std::min(repeats, width) < 1 || std::max({repeats, width, decimals}) > 9999 ||
      decimals < 0 || scale < -99 || scale > 99)
    return std::nullopt;
  return FortranFormat{static_cast<Index>(repeats), static_cast<Index>(width),
                       static_cast<Index>(decimals), static_cast<int>(scale)};
}

// The outermost brackets of the line.
std::vector<FortranFormat> fortran_formats(const TokenLines& lines) {
  std::vector<FortranFormat> formats;
  const std::string_view line = lines.line();
  for (std::size_t at = 0, depth = 0, start = 0; at < line.size(); ++at) {
    if (line[at] == '(' && depth++ == 0) start = at;
    if (line[at] != ')' || depth == 0 || --depth > 0) continue;
    const auto format = fortran_format(line.substr(start, at - start));
    if (!format)
      lines.fail(0, quote(line.substr(start, at + 1 - start)) + " is no simple Fortran format");
    formats.push_back(*format);
  }
  return formats;
}

std::optional<double> fortran_number(std::string_view field, const FortranFormat& format) {
  std::string text(field);
  std::erase(text, ' ');
  // An exponent of three digits takes the place of its letter.
  std::size_t exponent = text.find_first_of("eEdD+-", 1);
  if (exponent != std::string::npos && (text[exponent] == '+' || text[exponent] == '-'))
    text.insert(exponent, "e");
  const int implied = text.find('.') == std::string::npos ? static_cast<int>(format.decimals) : 0;
  if (exponent == std::string::npos && implied + format.scale != 0)
    return parse_real(text + "e" + std::to_string(-implied - format.scale));
  const std::optional<double> value = parse_real(text);
  return value && implied > 0 ? *value / std::pow(10.0, implied) : value;
}

// Fields may touch. Some programs, SciPy among them, write them narrower than they declare.
std::vector<double> fortran_numbers(TokenLines& lines, const FortranFormat& format, Index count,
                                    const char* what) {
  lines.require_promised(count, lines.bytes_left(), what);
  std::vector<double> numbers;
  numbers.reserve(count);
  while (numbers.size() < count) {
    if (!lines.next())
      lines.fail(0, fmt::format("the file ends after {} of {} {}", numbers.size(), count, what));
    const Index here = std::min(format.repeats, count - numbers.size());
    const std::string_view line = lines.line().substr(0, lines.line().find_last_not_of(" \t") + 1);
    const bool is_spaced = lines.tokens().size() == here && line.size() <= here * format.width;
    const Index width =
        line.size() % here == 0 ? std::min(format.width, line.size() / here) : format.width;
    for (Index i = 0; i < here; ++i) {
      const std::string_view field =
          is_spaced ? lines.tokens()[i]
                    : line.substr(std::min<Index>(i * width, line.size()), width);
      const std::optional<double> number = fortran_number(field, format);
      if (!number)
        lines.fail(0, fmt::format("field {} of these {} is {}, and not a number", i + 1, what,
                                  quote(field)));
      numbers.push_back(*number);
    }
  }
  return numbers;
}

// The kind of values, the symmetry, and whether it is assembled.
bool is_boeing_type(std::string_view word) {
  const std::string type = lowercase(word);
  return type.size() == 3 && type.find_first_of("rcipq") == 0 &&
         type.find_first_of("urshz", 1) == 1 && type.find_first_of("ae") == 2;
}

// The title may be blank.
TokenLines past_title(std::string_view text, const std::string& name) {
  TokenLines lines(text, name);
  if (text.find_first_not_of(" \t") < text.find('\n')) lines.next();
  return lines;
}

bool is_rutherford_boeing(MatrixFile& file, const Arguments& /*keys*/) {
  TokenLines lines = past_title(file.head_text(), "");
  return lines.next() && parse_integer(lines.tokens()[0]) && lines.next() &&
         is_boeing_type(lines.tokens()[0]) && lines.next() && lines.tokens()[0].starts_with('(');
}

StoredMatrix with_mirror_images(const StoredMatrix& listed, Symmetry symmetry) {
  const Index entries = listed.places.size() / 2;
  StoredMatrix stored = StoredMatrix::with_room(listed, 2 * entries);
  for (Index e = 0; e < entries; ++e) {
    stored.add(listed.places[2 * e], listed.places[2 * e + 1],
               listed.is_complex ? Complex(listed.values[2 * e], listed.values[2 * e + 1])
                                 : listed.values[e],
               symmetry);
  }
  return stored;
}

TestMatrix read_rutherford_boeing(MatrixFile& file, const Arguments& /*keys*/) {
  TokenLines lines = past_title(file.text(), file.path);
  const auto next_header_line = [&](std::size_t words) {
    if (!lines.next() || lines.tokens().size() < words)
      lines.fail(words, "the header is cut short");
  };
  next_header_line(3);
  const bool has_sides =
      lines.tokens().size() > 4 && lines.integer(4, "number of lines", 0, INT64_MAX) > 0;
  next_header_line(4);
  if (!is_boeing_type(lines.tokens()[0])) lines.fail(0, "expected a type such as RUA or RSA");
  const std::string type = lowercase(lines.tokens()[0]);
  if (type[2] == 'e') lines.fail(0, "a matrix of finite elements is not read; assemble it first");
  const StoredLayout layout{lines.integer(1, "number of rows", 1, INT32_MAX),
                            lines.integer(2, "number of columns", 1, INT32_MAX), type[0] == 'c',
                            true};
  const Index entries = lines.integer(3, "number of entries", 0, INT64_MAX / 4);
  const Symmetry symmetry = type[1] == 's'   ? Symmetry::kSymmetric
                            : type[1] == 'h' ? Symmetry::kHermitian
                            : type[1] == 'z' ? Symmetry::kSkew
                                             : Symmetry::kGeneral;
  const Index copies = symmetry == Symmetry::kGeneral ? 1 : 2;
  if (copies == 2 && layout.rows != layout.cols)
    lines.fail(1, "a matrix with a symmetry must be square");
  require_readable(layout, static_cast<double>(copies * entries));

  const bool is_pattern = type[0] == 'p' || type[0] == 'q';
  next_header_line(1);
  const std::vector<FortranFormat> formats = fortran_formats(lines);
  if (formats.size() < (is_pattern ? 2 : 3)) lines.fail(9, "this line lacks a Fortran format");
  if (has_sides) next_header_line(2);
  const bool has_response = has_sides && formats.size() == 4 && !layout.is_complex &&
                            lowercase(lines.tokens()[0]).starts_with('f');

  StoredMatrix stored{layout};
  {
    const std::vector<double> starts =
        fortran_numbers(lines, formats[0], layout.cols + 1, "pointers");
    const std::vector<double> indices = fortran_numbers(lines, formats[1], entries, "indices");
    stored.values = is_pattern ? std::vector<double>(entries, 1)
                               : fortran_numbers(lines, formats[2],
                                                 entries * (layout.is_complex ? 2 : 1), "values");
    stored.set_compressed(starts, indices, 1);
  }
  if (stored.places.size() != 2 * entries)
    throw InvalidArgument("the pointers cover {} of {} entries", stored.places.size() / 2, entries);
  if (symmetry != Symmetry::kGeneral) {
    stored = with_mirror_images(stored, symmetry);
    require_one_triangle(stored, "write u as the type's second letter");
  }
  stored.note = fmt::format("Rutherford-Boeing {}, {} entries listed", type, entries);
  if (has_sides) {
    stored.cautions.emplace_back(has_response
                                     ? "its first right-hand side is the response of least squares"
                                     : "left out its right-hand sides");
  }
  TestMatrix matrix = to_test_matrix(std::move(stored));
  if (has_response)
    attach_response(fortran_numbers(lines, formats[3], layout.rows, "right-hand sides"), matrix);
  return matrix;
}

}  // namespace

FileFormat rutherford_boeing_format() {
  return {.key = "rutherford_boeing",
          .name = "Rutherford-Boeing",
          .clue = Clue::kText,
          .recognises = is_rutherford_boeing,
          .read = read_rutherford_boeing};
}

}  // namespace sketchlab
