// Octave's own text format: each variable has lines such as "# name: A", and then its numbers.
#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/generators/files/table.h"
#include "sketchlab/generators/files/variables.h"
#include "sketchlab/support/text.h"
#include "sketchlab/support/token_lines.h"

namespace sketchlab {
namespace {

struct OctaveVariable {
  Variable variable;
  std::string type;
  std::map<std::string, Index> counts;  // rows, columns, nnz, ndims, length
  TokenLines body;                      // on the last line before its numbers

  [[nodiscard]] bool is(const char* word) const { return type.find(word) != std::string::npos; }
  [[nodiscard]] Index count(const char* key) const {
    return counts.contains(key) ? counts.at(key) : 0;
  }
};

bool is_octave_key(const TokenLines& lines, std::string_view key = "") {
  const std::vector<std::string_view>& words = lines.tokens();
  return words.size() > 2 && words[0] == "#" &&
         (key.empty() ? words[1].ends_with(':') : words[1] == key);
}

// `lines` is at its name.
OctaveVariable read_octave_header(TokenLines& lines) {
  OctaveVariable found{{std::string(lines.tokens()[2])}, "", {}, lines};
  std::vector<std::uint64_t>& sizes = found.variable.sizes;
  for (TokenLines next = lines;
       next.next() && next.tokens()[0] == "#" && !is_octave_key(next, "name:"); lines = next) {
    if (is_octave_key(next, "type:")) {
      found.type = next.line().substr(next.tokens()[2].data() - next.line().data());
    } else if (is_octave_key(next) && parse_integer(next.tokens()[2])) {
      const std::string_view key = next.tokens()[1];
      found.counts[std::string(key.substr(0, key.size() - 1))] =
          next.integer(2, "count", 0, INT64_MAX / 4);
    }
    if (is_octave_key(next, "ndims:") && next.next()) {
      for (std::size_t i = 0; i < next.tokens().size(); ++i)
        sizes.push_back(next.integer(i, "size", 0, INT32_MAX));
    }
  }
  if (found.counts.contains("rows")) sizes = {found.count("rows"), found.count("columns")};
  const bool is_numeric = (found.is("matrix") && !found.is("permutation")) ||
                          found.type.ends_with("scalar") || found.type == "bool";
  if (!is_numeric)
    found.variable.defect =
        "is of the type " + quote(found.type) + ", and no full or sparse matrix";
  found.body = lines;
  return found;
}

// The fields of a struct and the items of a cell follow it as variables of their own.
std::vector<OctaveVariable> octave_variables(TokenLines lines) {
  struct Holder {
    std::string name;
    Index items = 0;
    Index seen = 0;
  };
  std::vector<Holder> holders;
  std::vector<OctaveVariable> found;
  while (lines.next()) {
    if (!is_octave_key(lines, "name:")) continue;
    OctaveVariable one = read_octave_header(lines);
    std::string& name = one.variable.name;
    while (!holders.empty() && holders.back().seen == holders.back().items) holders.pop_back();
    if (!holders.empty()) {
      const Index position = ++holders.back().seen;
      name = name == "<cell-element>" ? fmt::format("{}{{{}}}", holders.back().name, position)
                                      : fmt::format("{}.{}", holders.back().name, name);
    }
    if (name.size() > 1000 || found.size() == 100'000)
      lines.fail(0, "too many variables, or too deep");
    one.variable.is_usual = name == "Problem.A";
    if (one.is("struct") || one.type == "cell") {
      holders.push_back({name, one.is("struct") ? one.count("length")
                                                : one.variable.size(0) * one.variable.size(1)});
    } else {
      found.push_back(std::move(one));
    }
  }
  return found;
}

// A complex one is written (1,2).
Complex octave_number(const TokenLines& lines, std::size_t token, bool is_complex) {
  const std::string_view text = lines.tokens()[token];
  const std::size_t comma = text.find(',');
  const bool is_pair =
      is_complex && comma != std::string_view::npos && text.starts_with('(') && text.ends_with(')');
  const auto real = parse_real(is_pair ? text.substr(1, comma - 1) : text);
  const auto imag = is_pair ? parse_real(text.substr(comma + 1, text.size() - comma - 2)) : 0.0;
  if (!real || !imag) lines.fail(token, "expected a number, not " + quote(text));
  return {*real, *imag};
}

StoredMatrix octave_entries(const OctaveVariable& chosen) {
  const bool is_listed = chosen.is("sparse");
  const bool is_diagonal = chosen.is("diagonal");
  const StoredLayout layout{.rows = chosen.variable.size(0),
                            .cols = chosen.variable.size(1),
                            .is_complex = chosen.is("complex"),
                            .is_sparse = is_listed || is_diagonal,
                            .is_by_rows = !is_listed && !chosen.counts.contains("ndims")};
  TokenLines lines = chosen.body;
  const Index entries = is_listed     ? chosen.count("nnz")
                        : is_diagonal ? std::min(layout.rows, layout.cols)
                                      : layout.rows * layout.cols;
  lines.require_promised(entries, lines.bytes_left(), "entries");
  StoredMatrix stored = StoredMatrix::with_room(layout, layout.is_sparse ? entries : 0);
  const Index on_a_line = is_listed ? 3 : layout.is_by_rows && !is_diagonal ? layout.cols : 1;
  for (Index e = 0; e < entries;) {
    if (!lines.next() || lines.tokens()[0] == "#")
      lines.fail(0, fmt::format("the matrix ends after {} of {} entries", e, entries));
    if (lines.tokens().size() != on_a_line)
      lines.fail(on_a_line, fmt::format("a line needs {}, and this has {}",
                                        counted(on_a_line, "number"), lines.tokens().size()));
    for (Index token = is_listed ? 2 : 0; token < on_a_line; ++token, ++e) {
      const auto index = [&](Index i, Index size) -> Index {
        return lines.integer(i, "index", 1, static_cast<std::int64_t>(size)) - 1;
      };
      const auto [row, col] = is_listed ? std::pair(index(0, layout.rows), index(1, layout.cols))
                              : is_diagonal       ? std::pair(e, e)
                              : layout.is_by_rows ? std::pair(e / layout.cols, token)
                                                  : std::pair(e % layout.rows, e / layout.rows);
      stored.add(row, col, octave_number(lines, token, layout.is_complex));
    }
  }
  if (lines.next() && !lines.tokens()[0].starts_with('#'))
    lines.fail(0, fmt::format("more entries than the {} that the header gives", entries));
  return stored;
}

TestMatrix read_octave(MatrixFile& file, const Arguments& keys) {
  const std::vector<OctaveVariable> all = octave_variables({file.text(), file.path});
  std::vector<std::string> cautions;
  const OctaveVariable& chosen =
      all[choose_variable(mapped(all, &OctaveVariable::variable), keys, file.path, cautions)];
  StoredMatrix stored = octave_entries(chosen);
  stored.note = fmt::format("Octave's {} {}", chosen.type, quote(chosen.variable.name));
  stored.cautions = cautions;
  return to_test_matrix(std::move(stored));
}

// One full matrix is also a table with comments, so a table's keys may be used on it.
bool is_octave(MatrixFile& file, const Arguments& keys) {
  TokenLines lines(file.head_text(), "");
  while (lines.next() && lines.tokens()[0].starts_with('#')) {
    if (!is_octave_key(lines, "name:")) continue;
    return lines.next() && is_octave_key(lines, "type:") &&
           !(has_table_key(keys) && lines.line().ends_with(": matrix"));
  }
  return false;
}

}  // namespace

FileFormat octave_format() {
  return {.key = "octave",
          .name = "Octave text",
          .clue = Clue::kText,
          .recognises = is_octave,
          .read = read_octave,
          .keys = {variable_parameter()}};
}

}  // namespace sketchlab
