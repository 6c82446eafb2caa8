#include <algorithm>

#include "sketchlab/experiments/cli/catalogue.h"
#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/config/nearest_name.h"
#include "sketchlab/generators/files/text.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab {
namespace {

ExitStatus list_catalogue(const Invocation& invocation) {
  std::vector<std::string> kinds;
  std::map<std::string, TextRows> tables;
  for (const CatalogueEntry& entry : catalogue(invocation.registry)) {
    if (!tables.contains(entry.kind)) kinds.push_back(entry.kind);
    std::vector<std::string>& row = tables[entry.kind].emplace_back(1, entry.name);
    if (!entry.details.empty() && entry.details[0][0] == "task") row.push_back(entry.details[0][1]);
    row.push_back(entry.help);
  }
  if (invocation.operands.empty()) {
    for (const std::string& kind : kinds) {
      print_line((kind == kinds.front() ? "" : "\n") + kind);
      print_table(tables[kind], "  ");
    }
    return kFine;
  }
  const std::string& word = invocation.operands[0];
  for (const std::string& kind : {word, word + "s", word + "es"}) {
    if (!tables.contains(kind)) continue;
    print_table(tables[kind]);
    return kFine;
  }
  throw InputError("unknown kind " + quote(word) + suggest(word, kinds));
}

}  // namespace

Command list_command() {
  return {
      "list",
      {"[KIND]"},
      "List tasks, generators, methods, sketches, distributions, metrics, guarantees or quantities",
      {},
      list_catalogue};
}

}  // namespace sketchlab
