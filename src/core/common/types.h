// Vocabulary shared by every family.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

namespace relitest {

// Counts are doubles too: they are exact to 2^53 and never wrap.
using Vector = std::vector<double>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr double kPi = 3.14159265358979323846;

// Told the share of the work that is done, on the calling thread only. It may throw to interrupt.
using Progress = std::function<void(double)>;
inline const Progress kSilent = [](double) {};

// The caller's random numbers, drawn on the calling thread only.
struct Random {
  std::function<double()> uniform;
  std::function<double(double trials, double probability)> binomial;
};

// A confidence limit, and the critical root of the likelihood ratio at which it lies, if any.
struct Bound {
  double value;
  double root;
};

struct Moments {
  double mean;
  double variance;
};

inline double square(double x) { return x * x; }

}  // namespace relitest
