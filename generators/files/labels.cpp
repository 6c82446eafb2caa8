#include <fmt/ranges.h>

#include <set>

#include "sketchlab/generators/files/genotype_file.h"
#include "sketchlab/generators/files/nested_input.h"
#include "sketchlab/generators/files/table_layout.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// PLINK and ADMIXTURE have marks of their own.
bool marks_no_label(const std::string& label) {
  return is_missing_cell(label) ||
         contains(std::array{"-9", "unknown", "missing", "<na>"}, lowercase(label));
}

class LabelReader {
 public:
  LabelReader(const TableText& source, char delimiter, const TableOptions& options,
              const std::vector<Person>& people)
      : source_(source), records_(source.text, delimiter), options_(options), people_(people) {
    if (records_.size() == 0) throw InputError(source.name + ": it holds no label");
    for (const Person& person : people) known_.insert({person.id, person.family + " " + person.id});
  }

  Labels read() {
    find_columns();
    std::map<std::string, std::string> by_person;
    for (std::size_t i = first_; i < records_.size(); ++i) {
      const Record record = records_[i];
      if (record.size() != width_) {
        source_.fail(
            record[std::min(record.size() - 1, width_)],
            "every line must be a label, alone or after a person's ID, or after the family "
            "and ID; 'delimiter' and 'columns' choose them");
      }
      const std::string_view cell = record[columns_.back()];
      const std::string label(cell.empty() ? "NA" : cell);
      if (columns_.size() == 1) {
        labels_.of_people.push_back(label);
      } else if (!by_person.emplace(person_in(record), label).second) {
        source_.fail(record[columns_[0]], quote(person_in(record)) + " is listed twice");
      }
    }
    for (std::size_t i = 0; columns_.size() > 1 && i < people_.size(); ++i) {
      const std::string full = people_[i].family + " " + people_[i].id;
      const std::string& person =
          columns_.size() == 3 || by_person.contains(full) ? full : people_[i].id;
      if (!by_person.contains(person) && options_.missing != Missing::kDrop) {
        throw InputError(
            "{}: no label for {}; 'missing: drop' leaves such people out, and 'columns' "
            "chooses the ID and the label",
            source_.name, quote(person));
      }
      labels_.of_people.push_back(by_person.contains(person) ? by_person.at(person) : "NA");
    }
    if (labels_.of_people.size() == people_.size()) return std::move(labels_);
    throw InputError("{}: {} for the {} people; if the first line is a heading, set 'header: true'",
                     source_.name, counted(labels_.of_people.size(), "label"), people_.size());
  }

 private:
  [[nodiscard]] std::string person_in(const Record& record) const {
    return join(mapped(std::span(columns_).first(columns_.size() - 1),
                       [&](std::size_t j) { return std::string(record[j]); }),
                " ");
  }

  void find_columns() {
    const Record top = records_[0];
    const Record last = records_[records_.size() - 1];
    // pandas and R write their own index first, under an empty or absent name.
    const bool lacks_corner = records_.size() > 1 && top.size() + 1 == last.size() &&
                              top.size() + 1 == records_.length(1) && records_.is_quoted(top[0]);
    const bool has_index = lacks_corner || (top.size() > 1 && top[0].empty());
    const bool is_named = std::ranges::any_of(options_.columns, [&](const std::string& word) {
      return !parse_integer(word) && contains(top, word);
    });
    first_ = options_.header.value_or(has_index || is_named) ? 1 : 0;
    width_ = top.size() + (lacks_corner ? 1 : 0);
    std::vector<std::string> names = first_ > 0 ? names_in(top) : std::vector<std::string>();
    if (lacks_corner) names.insert(names.begin(), "");
    columns_ = given_columns(options_, names, width_, source_.name);
    std::vector<std::string> left_out;
    if (columns_.empty()) {
      const bool skips_first =
          options_.row_names.value_or(has_index && !known_.contains(std::string(last[0])));
      for (std::size_t j = skips_first && width_ > 1 ? 1 : 0; j < width_; ++j)
        columns_.push_back(j);
      if (columns_[0] > 0) left_out.emplace_back("a first column of row names");
      if (columns_.size() > 1 && last.size() == width_ && last.back().empty() && top.back().empty())
        columns_.pop_back();
    }
    if (columns_.size() > 3)
      source_.fail(top[0],
                   "this line has more than a family, an ID and a label; 'columns' chooses them");
    if (!options_.header && first_ == 0 && columns_.size() > 1 && records_.size() > 1 &&
        !known_.contains(person_in(top)) &&
        lowercase(person_in(top)).find_first_of("0123456789") == std::string::npos)
      first_ = 1;
    if (first_ > 0) left_out.insert(left_out.begin(), "a header row");
    if (records_.comments() > 0) left_out.push_back(counted(records_.comments(), "comment"));
    if (!left_out.empty()) labels_.notes.push_back("left out " + join(left_out, ", "));
  }

  const TableText& source_;
  Records records_;
  const TableOptions& options_;
  const std::vector<Person>& people_;
  std::set<std::string> known_;  // each person, with and without the family
  std::size_t first_ = 0;
  std::size_t width_ = 0;
  std::vector<std::size_t> columns_;
  Labels labels_;
};

// NA may also be North America, so nobody is left out unless the entry says so.
void review_labels(Missing missing, Labels& labels) {
  std::set<std::string> marks;
  std::size_t unlabelled = 0;
  std::map<std::string, std::set<std::string>> spellings;
  for (std::string& label : labels.of_people) {
    if (!marks_no_label(label)) {
      spellings[lowercase(label)].insert(quote(label));
      continue;
    }
    marks.insert(quote(label));
    ++unlabelled;
    if (missing == Missing::kDrop) label.clear();
  }
  if (missing == Missing::kDrop && spellings.empty()) throw InputError("nobody has a label");
  if (unlabelled > 0) {
    labels.notes.push_back(
        missing == Missing::kDrop
            ? fmt::format("left out {} with no label", counted(unlabelled, "person", "people"))
            : fmt::format("{} usually {} people with no label, and here each is a population; "
                          "'missing: drop' leaves out {}",
                          fmt::join(marks, " and "), marks.size() > 1 ? "mark" : "marks",
                          counted(unlabelled, "such person", "such people")));
  }
  for (const auto& [word, forms] : spellings) {
    if (forms.size() < 2) continue;
    labels.notes.push_back(
        fmt::format("the labels {} differ only in case, and are separate populations",
                    fmt::join(forms, " and ")));
  }
}

Labels labels_in(const Arguments& entry, const std::vector<Person>& people) {
  const TableOptions options = table_options(entry);
  for (const Argument& key : entry.entries) {
    const bool is_of_words =
        contains(std::array{"file", "columns", "header", "delimiter", "row_names"}, key.name);
    if (key.is_default || is_of_words || contains(std::array{"table", "drop"}, to_text(key.value)))
      continue;
    throw InputError("labels are words, so '{}: {}' does not apply", key.name, to_text(key.value));
  }
  MatrixFile file(entry.file("file"));
  const TableText source{file.text(), file.path};
  Labels labels;
  try {
    labels =
        LabelReader(source,
                    options.delimiter != 0 ? options.delimiter : delimiter_of_words(source.text),
                    options, people)
            .read();
  } catch (const InputError& first) {
    // Labels of one word may have any mixture of separators.
    std::string mixed(source.text);
    std::ranges::replace_if(
        mixed, [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
    try {
      if (options.delimiter != 0) throw;
      labels = LabelReader({mixed, source.name}, ' ', options, people).read();
    } catch (const InputError&) {
      throw InputError(first.what());
    }
  }
  review_labels(options.missing, labels);
  for (std::string& note : labels.notes) note.insert(0, file.path.filename().string() + ": ");
  return labels;
}

}  // namespace

Labels read_labels(const Arguments& keys, const std::vector<Person>& people) {
  const NestedEntry entry = entry_under(keys, "labels");
  if (!entry.arguments->has("file")) throw ArgumentError("labels", "labels must come from a file");
  try {
    Labels labels = labels_in(*entry.arguments, people);
    for (std::string& note : labels.notes) note = with_place_of_keys(note, keys, "labels");
    return labels;
  } catch (const InputError& error) {
    throw ArgumentError("labels", with_place_of_keys(error.what(), keys, "labels"));
  }
}

}  // namespace sketchlab
