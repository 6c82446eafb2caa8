#pragma once

namespace sketchlab {

// Knuth's two-sum finds the rounding error of each addition exactly, and those are summed apart.
template <typename Scalar>
inline void add_compensated(Scalar term, Scalar& sum, Scalar& lost) {
  const Scalar next = sum + term;
  const Scalar taken = next - sum;
  lost += (sum - (next - taken)) + (term - taken);
  sum = next;
}

template <typename Scalar>
class CompensatedSum {
 public:
  void add(Scalar term) { add_compensated(term, sum_, lost_); }

  [[nodiscard]] Scalar value() const { return sum_ + lost_; }

 private:
  Scalar sum_ = 0;
  Scalar lost_ = 0;
};

}  // namespace sketchlab
