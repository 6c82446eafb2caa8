// The tree is built from yaml-cpp's events, since its own keeps duplicate keys, knows no merges and
// lets aliases form loops.
#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <set>
#include <sstream>

#include "sketchlab/experiments/config/load.h"
#include "sketchlab/support/file_io.h"

namespace sketchlab {
namespace {

constexpr std::size_t kLargestConfigBytes = std::size_t{4} << 20;
constexpr std::size_t kMostNodes = 500'000;
constexpr std::size_t kDeepestNesting = 32;
constexpr int kMostDocuments = 100;

std::size_t nesting_depth(const Node& node) {
  std::size_t below = 0;
  for (const Node& child : node.children) below = std::max(below, nesting_depth(child));
  return below + 1;
}

// Pairs up keys and values. A map's own keys win over merged ones, and earlier merges over later.
void finish_map(Node& map) {
  std::vector<Node> items = std::exchange(map.children, {});
  std::map<std::string, Place> seen;
  Node merged;
  for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
    const Node& key = items[i];
    Node& value = items[i + 1];
    if (!key.is_scalar()) refuse_value(key, "a key", "text");
    if (const auto [first, is_new] = seen.emplace(key.text, key.place); !is_new) {
      refuse(key.place, "duplicate key {}, first on line {}", quote(key.text), first->second.line);
    }
    value.name = key.text;
    value.key_place = key.place;
    if (value.kind == Node::Kind::kNull) value.place = key.place;
    (key.text == "<<" ? merged : map.children.emplace_back()) = std::move(value);
  }
  if (!seen.contains("<<")) return;
  for (const Node* source : one_or_more(merged, "<<")) {
    if (!source->is_map()) refuse_value(*source, "what << merges", "a map");
    for (const Node& child : source->children) {
      if (seen.emplace(child.name, child.key_place).second) map.children.push_back(child);
    }
  }
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string source) : source_(std::move(source)) {}

  [[nodiscard]] Place place_of(const YAML::Mark& mark) const {
    return {source_, mark.line + 1, mark.column + 1};
  }

  Node take_root() {
    mark_aliased(root_);
    return std::move(root_);
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    open(Node::Kind::kNull, mark, "?", anchor);
    close();
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (!is_utf8(value)) refuse(place_of(mark), "this text is not UTF-8; save the file as UTF-8");
    open(Node::Kind::kScalar, mark, tag, anchor);
    open_.back().node.text = value;
    nodes_ += value.size() / 64;
    close();
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) refuse(place_of(mark), "this alias is inside its own anchor");
    const Anchored& anchored = found->second;
    grow(anchored.nodes, nesting_depth(anchored.node), mark);
    aliased_.emplace(anchored.node.place.line, anchored.node.place.column);
    Node copy = anchored.node;
    copy.place = place_of(mark);
    attach(std::move(copy));
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::kList, mark, tag, anchor);
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::kMap, mark, tag, anchor);
  }

  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Unfinished {
    Node node;
    YAML::anchor_t anchor;
    std::size_t nodes_before;
  };
  struct Anchored {
    Node node;
    std::size_t nodes;
  };

  void grow(std::size_t nodes, std::size_t depth, const YAML::Mark& mark) {
    nodes_ += nodes;
    if (nodes_ > kMostNodes) {
      refuse(place_of(mark), "the config expands to more than {} values", kMostNodes);
    }
    if (open_.size() + depth > kDeepestNesting) {
      refuse(place_of(mark), "the config nests deeper than {}", kDeepestNesting);
    }
  }

  void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag,
            YAML::anchor_t anchor) {
    if (tag.size() > 1 && tag != "tag:yaml.org,2002:str") {
      refuse(place_of(mark), "the tag {} has no meaning here", quote(tag));
    }
    open_.push_back({{.kind = kind, .place = place_of(mark)}, anchor, nodes_});
    grow(1, 0, mark);
  }

  void close() {
    Unfinished last = std::move(open_.back());
    open_.pop_back();
    if (last.node.is_map()) finish_map(last.node);
    if (last.anchor != YAML::NullAnchor) {
      anchors_[last.anchor] = {last.node, nodes_ - last.nodes_before};
    }
    attach(std::move(last.node));
  }

  void attach(Node node) {
    if (!open_.empty()) return open_.back().node.children.push_back(std::move(node));
    if (node.kind == Node::Kind::kNull) return;
    if (root_.kind != Node::Kind::kNull) {
      refuse(node.place, "a second YAML document starts here; a config is one document");
    }
    root_ = std::move(node);
  }

  void mark_aliased(Node& node) const {
    for (Node& child : node.children) mark_aliased(child);
    node.aliased = aliased_.contains({node.place.line, node.place.column}) ||
                   (!node.children.empty() && std::ranges::all_of(node.children, &Node::aliased));
  }

  std::string source_;
  Node root_{.place = {source_}};
  std::vector<Unfinished> open_;
  std::map<YAML::anchor_t, Anchored> anchors_;
  std::set<std::pair<int, int>> aliased_;
  std::size_t nodes_ = 0;
};

// yaml-cpp takes a zero byte for a sign of UTF-16, and 0x04 for the end of the text.
void refuse_control_characters(const std::string& text, const std::string& source) {
  Place place{source, 1, 1};
  for (const unsigned char c : text) {
    if (c < 0x20 && c != '\n' && c != '\t') {
      refuse(place, "the control character 0x{:02X} cannot be in a config", c);
    }
    place.line += c == '\n' ? 1 : 0;
    place.column = c == '\n' ? 1 : place.column + 1;
  }
}

// The parser's messages do not mention these, and an editor does not show them.
std::string invisible_cause(const std::string& text, int error_line) {
  std::istringstream lines(text);
  std::string line;
  for (int number = 1; number <= error_line && std::getline(lines, line); ++number) {
    if (line.find("\u00A0") != std::string::npos) {
      return fmt::format("; line {} has a non-breaking space", number);
    }
    if (line.find('\t') < line.find_first_not_of(" \t")) {
      return fmt::format("; line {} is indented with a tab, where YAML needs spaces", number);
    }
  }
  return "";
}

}  // namespace

Node parse_yaml(const std::string& text, const std::string& source) {
  refuse_control_characters(text, source);
  TreeBuilder builder(source);
  // yaml-cpp misses an unclosed quote if the text ends in white space.
  std::istringstream stream(text.substr(0, text.find_last_not_of(" \t\n") + 1));
  try {
    YAML::Parser parser(stream);
    // At a stray comma the parser yields empty documents for ever.
    for (int count = 0; parser.HandleNextDocument(builder); ++count) {
      if (count == kMostDocuments) refuse({source}, "not valid YAML: a stray ',' or bracket");
    }
  } catch (const YAML::Exception& error) {
    const Place place = builder.place_of(error.mark);
    refuse(place, "not valid YAML: " + error.msg + invisible_cause(text, place.line));
  }
  return builder.take_root();
}

Node read_yaml(const std::filesystem::path& path) {
  std::string piped;
  for (int c = 0;
       path == "-" && piped.size() <= kLargestConfigBytes && (c = std::getchar()) != EOF;)
    piped += static_cast<char>(c);
  std::error_code unknown;
  if (const auto size = path == "-" ? piped.size() : file_size(path, unknown);
      !unknown && size > kLargestConfigBytes) {
    refuse({path.string()}, "over 4 MiB is too large for a config; a matrix goes after --matrix");
  }
  return parse_yaml(decode_text(path == "-" ? piped : read_file(path)), path.string());
}

}  // namespace sketchlab
