#pragma once

#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <functional>

namespace sketchlab {

inline void on_every_vector_target(const std::function<void()>& test) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    if (target == HWY_SSSE3) continue;  // not built
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    test();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace sketchlab
