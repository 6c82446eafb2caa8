#include "sketchlab/experiments/cli/cli.h"

int main(int argc, char** argv) {
  return sketchlab::run_cli({argv + 1, argv + argc}, sketchlab::builtin_registry());
}
