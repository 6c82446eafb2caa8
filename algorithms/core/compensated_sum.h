#pragma once

namespace sketchlab {

// Knuth's two-sum finds the rounding error of each addition exactly, and those are summed apart.
template <typename Scalar>
class CompensatedSum {
 public:
  void add(Scalar term) {
    const Scalar next = sum_ + term;
    const Scalar taken = next - sum_;
    lost_ += (sum_ - (next - taken)) + (term - taken);
    sum_ = next;
  }

  [[nodiscard]] Scalar value() const { return sum_ + lost_; }

 private:
  Scalar sum_ = 0;
  Scalar lost_ = 0;
};

}  // namespace sketchlab
