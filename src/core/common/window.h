// The part of a single-peaked distribution on the whole numbers that is not negligible.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/common/sum.h"
#include "core/common/types.h"

namespace relitest {

struct Window {
  double first;  // the count that mass[0] belongs to
  Vector mass;

  double quantile(double probability) const {
    std::size_t i = 0;
    while (i + 1 < mass.size() && (probability -= mass[i]) > 0) ++i;
    return first + static_cast<double>(i);
  }
};

// Built outward from the peak by ratio(x) = P(x + 1) / P(x), so no factorial is ever formed.
template <class Ratio>
Window window_from_peak(double peak, double low, double high, double cutoff, Ratio ratio) {
  Window window{std::clamp(peak, low, high), {1}};
  double last = window.first;
  while (window.first > low && window.mass.back() > cutoff) {
    window.first -= 1;
    window.mass.push_back(window.mass.back() / ratio(window.first));
  }
  std::reverse(window.mass.begin(), window.mass.end());
  while (last < high && window.mass.back() > cutoff) {
    window.mass.push_back(window.mass.back() * ratio(last));
    last += 1;
  }
  const double total = sum(window.mass);
  for (double& mass : window.mass) mass /= total;
  return window;
}

inline Window binomial_window(double trials, double probability, double cutoff = 1e-22) {
  if (probability <= 0) return {0, {1}};
  if (probability >= 1) return {trials, {1}};
  const double odds = probability / (1 - probability);
  return window_from_peak(std::floor((trials + 1) * probability), 0, trials, cutoff,
                          [=](double x) { return odds * (trials - x) / (x + 1); });
}

inline Window poisson_window(double mean) {
  if (mean <= 0) return {0, {1}};
  return window_from_peak(std::floor(mean), 0, kInfinity, 1e-12,
                          [=](double x) { return mean / (x + 1); });
}

// The number of marked items among `drawn`, taken from `total` of which `marked` are marked.
inline Window hypergeometric_window(double drawn, double marked, double total) {
  return window_from_peak(
      std::floor((drawn + 1) * (marked + 1) / (total + 2)), std::max(0.0, drawn + marked - total),
      std::min(drawn, marked), 1e-280, [=](double x) {
        return (marked - x) * (drawn - x) / ((x + 1) * (total - marked - drawn + x + 1));
      });
}

}  // namespace relitest
