#include "sketchlab/algorithms/core/fourier_transform.h"

#include <fftw3.h>

#include <cstdlib>
#include <limits>
#include <mutex>
#include <string>

#include "sketchlab/algorithms/core/errors.h"

namespace sketchlab {
namespace {

// Of FFTW's functions only those that execute a plan may run in several threads at once.
std::mutex planner_mutex;

// FFTW has one set of names for each precision.
template <typename Real>
struct Fftw;

#define SKETCHLAB_FFTW(Real, prefix)                              \
  template <>                                                     \
  struct Fftw<Real> {                                             \
    using Plan = prefix##_plan;                                   \
    using Number = prefix##_complex;                              \
    static constexpr auto kPlanComplex = prefix##_plan_dft_1d;    \
    static constexpr auto kPlanReal = prefix##_plan_r2r_1d;       \
    static constexpr auto kExecuteComplex = prefix##_execute_dft; \
    static constexpr auto kExecuteReal = prefix##_execute_r2r;    \
    static constexpr auto kDestroy = prefix##_destroy_plan;       \
  }

SKETCHLAB_FFTW(double, fftw);
SKETCHLAB_FFTW(float, fftwf);

}  // namespace

template <typename Real>
FourierTransform<Real>::FourierTransform(FourierKind kind, std::size_t length)
    : kind_(kind), length_(length) {
  if (length == 0 || length > static_cast<std::size_t>(std::numeric_limits<int>::max())) {
    throw InvalidArgument("FFTW cannot transform the length " + std::to_string(length));
  }
  using Plan = typename Fftw<Real>::Plan;
  const Buffer buffer = make_buffer();
  auto* numbers = reinterpret_cast<typename Fftw<Real>::Number*>(buffer.get());
  const int n = static_cast<int>(length);
  std::unique_lock lock(planner_mutex);
  // A measured plan would change from run to run, and the last digits with it.
  Plan plan =
      kind == FourierKind::kComplex
          ? Fftw<Real>::kPlanComplex(n, numbers, numbers, FFTW_BACKWARD, FFTW_ESTIMATE)
          : Fftw<Real>::kPlanReal(n, buffer.get(), buffer.get(), FFTW_REDFT10, FFTW_ESTIMATE);
  lock.unlock();
  if (plan == nullptr) throw NumericalError("FFTW has no plan for the length " + std::to_string(n));
  plan_.reset(plan, [](Plan made) {
    const std::lock_guard destroying(planner_mutex);
    Fftw<Real>::kDestroy(made);
  });
}

template <typename Real>
typename FourierTransform<Real>::Buffer FourierTransform<Real>::make_buffer() const {
  constexpr std::size_t kAlignment = 64;
  const std::size_t bytes = length_ * (kind_ == FourierKind::kComplex ? 2 : 1) * sizeof(Real);
  void* memory = std::aligned_alloc(kAlignment, (bytes / kAlignment + 1) * kAlignment);
  if (memory == nullptr) throw std::bad_alloc();
  return {static_cast<Real*>(memory), std::free};
}

template <typename Real>
void FourierTransform<Real>::apply_in_place(const Buffer& buffer) const {
  auto plan = static_cast<typename Fftw<Real>::Plan>(plan_.get());
  if (kind_ == FourierKind::kComplex) {
    auto* numbers = reinterpret_cast<typename Fftw<Real>::Number*>(buffer.get());
    Fftw<Real>::kExecuteComplex(plan, numbers, numbers);
  } else {
    Fftw<Real>::kExecuteReal(plan, buffer.get(), buffer.get());
  }
}

template class FourierTransform<double>;
template class FourierTransform<float>;

}  // namespace sketchlab
