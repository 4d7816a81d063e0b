#include "core/life/exact.h"

#include "core/common/distributions.h"
#include "core/common/solve.h"

namespace relitest::life {
namespace {

// The best point for one value of theta, and its weight relative to the maximum's.
struct Slice {
  Position at;
  double weight;
};

Slice slice_at(const FramedLikelihood& likelihood, const inference::Peak& peak, double log_ratio) {
  Position at = peak.at;
  for (double& parameter : at.point) parameter *= std::exp(log_ratio);
  const bool extreme = likelihood.frame().model.extreme();
  if (extreme) at.point[0] = at.point.back();  // y is at most 1, so no hazard overflows
  const Local local = likelihood.log_likelihood(at);
  double value = local.value;
  if (extreme) {
    const double failures = likelihood.failures();
    const double hazard = -local.curve(0, 0);
    at.point[0] += std::log(hazard / failures);
    value += hazard - failures - failures * std::log(hazard / failures);
  }
  const double weight = std::exp(value - peak.local.value - (local.size() - 1) * log_ratio);
  return {at, std::isfinite(weight) ? weight : 0};
}

}  // namespace

double exact_limit(const FramedLikelihood& likelihood, const inference::Limits& limits,
                   const Target& target, int side, double level) {
  const inference::Peak& peak = limits.peak();
  const int last = peak.local.size() - 1;
  const double theta = peak.at.point[last];
  const double spread = std::sqrt(limits.covariance()(last, last)) / theta;
  const double estimate = target.place(peak.at);
  const auto weight = [&](double u) { return slice_at(likelihood, peak, u).weight; };
  const auto end = [&](double direction) {
    double u = direction * spread;
    while (weight(u) > 1e-13 * (1 - level)) u *= 1.3;
    return u;
  };
  const Range range{end(-1), end(1)};

  // The chance that the truth lies beyond a place.
  Function beyond;
  if (target.quantity() == Quantity::kScale) {
    const auto between = [&](double from, double to) { return integrate(weight, from, to, 1e-10); };
    beyond = [&, between, total = between(range.low, range.high)](double place) {
      const double u = std::clamp(estimate - place, range.low, range.high);
      return (side > 0 ? between(range.low, u) : between(u, range.high)) / total;
    };
  } else {
    // The standard error of the gap for a given theta. The trapezoid rule needs a step that
    // resolves both the weight and the gap's passage through that error.
    inference::Box known = likelihood.box(0);
    known.low[last] = known.high[last];
    const Point slope = target.gap(peak.at, estimate).slope;
    const double given = std::sqrt(covariance_at(peak.local, known).between(slope, slope));
    const double overall = std::sqrt(limits.covariance().between(slope, slope));
    const double step = std::max(spread * given / overall / 4, (range.high - range.low) / 2e4);
    std::vector<Slice> slices;
    double total = 0;
    for (int node = 0; range.low + node * step < range.high; ++node) {
      slices.push_back(slice_at(likelihood, peak, range.low + node * step));
      total += slices.back().weight;
    }
    beyond = [&, slices = std::move(slices), total, given](double place) {
      const double failures = likelihood.failures();
      double chance = 0;
      for (const Slice& slice : slices) {
        const double gap = target.gap(slice.at, place).value;
        if (!likelihood.frame().model.extreme()) {
          chance += slice.weight * normal_cdf(side * gap / given);
        } else if (slice.weight > 0) {
          const double below = gamma_tail(failures * std::exp(gap), failures);
          chance += slice.weight * (side > 0 ? 1 - below : below);
        }
      }
      return chance / total;
    };
  }
  // A lower limit at a level near one half may lie above the estimate, which is the safer answer.
  const double error = limits.standard_error(target);
  if (beyond(estimate) <= 1 - level) return estimate;
  return find_crossing([&](double place) { return 1 - level - beyond(place); }, estimate,
                       side * 2 * error, target.furthest(), 1e-11 * error);
}

}  // namespace relitest::life
