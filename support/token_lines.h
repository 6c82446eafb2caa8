#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"
#include "sketchlab/support/text.h"

namespace sketchlab {

// Walks a text line by line, splitting at blanks, and knows where each token stands.
class TokenLines {
 public:
  TokenLines(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {}

  // Moves to the next line that has a token. False at the end.
  bool next() {
    tokens_.clear();
    while (tokens_.empty() && !rest_.empty()) {
      line_ = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(rest_.size(), line_.size() + 1));
      ++number_;
      const auto blank = [](char c) { return c == ' ' || c == '\t'; };
      for (const auto* at = line_.begin(); at != line_.end();) {
        const auto* start = std::find_if_not(at, line_.end(), blank);
        at = std::find_if(start, line_.end(), blank);
        if (at == start) continue;
        if (tokens_.size() == tokens_.capacity() && tokens_.size() > 1 << 18)
          require_memory(128 * static_cast<double>(tokens_.size()), place(0) + ": this line");
        tokens_.emplace_back(start, at - start);
      }
    }
    return !tokens_.empty();
  }

  bool next_without(char comment) {
    while (next()) {
      if (!tokens_[0].starts_with(comment)) return true;
    }
    return false;
  }

  [[nodiscard]] const std::vector<std::string_view>& tokens() const { return tokens_; }
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }

  // At that token of the current line, or at the line's end if it has fewer.
  [[nodiscard]] std::string place(std::size_t token) const {
    const std::size_t offset =
        token < tokens_.size() ? tokens_[token].data() - line_.data() : line_.size();
    return fmt::format("{}:{}:{}", name_, std::max<std::size_t>(number_, 1), offset + 1);
  }

  [[noreturn]] void fail(std::size_t token, const std::string& message) const {
    throw InputError(place(token) + ": " + message);
  }

  // Fails unless the rest of the text has room for so many, which is `most`.
  void require_promised(std::uint64_t count, std::uint64_t most, const char* what) const {
    if (count <= most) return;
    fail(0, fmt::format("the header promises {} {}, but only {} bytes follow", count, what,
                        bytes_left()));
  }

  // That token as an integer from `least` to `most`.
  [[nodiscard]] std::uint64_t integer(std::size_t token, const char* what, std::int64_t least,
                                      std::int64_t most) const {
    const auto value = parse_integer(tokens_[token]);
    if (value && *value >= least && *value <= most) return *value;
    fail(token, fmt::format("the {} must be an integer from {} to {}, not {}", what, least, most,
                            quote(tokens_[token])));
  }

 private:
  std::string_view rest_;
  std::string_view line_;
  std::string name_;
  std::size_t number_ = 0;
  std::vector<std::string_view> tokens_;
};

}  // namespace sketchlab
