#include "sketchlab/experiments/config/schema.h"

#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/cli/output.h"

namespace sketchlab {

Command schema_command() {
  const auto print = [](const Invocation& invocation) {
    print_line(config_schema(invocation.registry));
    return kFine;
  };
  return {"schema", {}, "Print a JSON Schema of configs, for editors", {}, print};
}

}  // namespace sketchlab
