// FFTW behind an interface that threads can share.
#pragma once

#include <cstddef>
#include <memory>

namespace sketchlab {

enum class FourierKind {
  kComplex,  // y_k = sum of x_i exp(2 pi i k sqrt(-1) / n), on n complex numbers
  kCosine,   // y_k = 2 sum of x_i cos(pi (i + 1/2) k / n), on n real numbers
};

template <typename Real>
class FourierTransform {
 public:
  using Buffer = std::unique_ptr<Real[], void (*)(void*)>;

  FourierTransform(FourierKind kind, std::size_t length);

  // For one vector, aligned as the plan needs.
  [[nodiscard]] Buffer make_buffer() const;
  void apply_in_place(const Buffer& buffer) const;

 private:
  FourierKind kind_;
  std::size_t length_;
  std::shared_ptr<void> plan_;
};

}  // namespace sketchlab
