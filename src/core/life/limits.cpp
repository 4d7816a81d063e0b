#include "core/life/limits.h"

#include <utility>

#include "core/common/distributions.h"
#include "core/life/condensed.h"
#include "core/life/exact.h"

namespace relitest::life {

Fit::Fit(const Model& model, const Sample& sample, Request request, const Progress& progress)
    : request_(std::move(request)), likelihood_(std::make_unique<Condensed>(model, sample)) {
  if (likelihood_->existence() != Existence::kExists) return;
  if (request_.method == "rstar") {
    likelihood_ = std::make_unique<Likelihood>(likelihood_->frame(), sample);
  }
  limits_.emplace(*likelihood_, progress);
}

Position Fit::best() const { return limits_ ? limits_->peak().at : Position{0, {kInfinity, 1}}; }

Parameters Fit::parameters() const {
  const Frame& frame = likelihood_->frame();
  const Point point = best().point;
  return {frame.restore(point[0] / point.back()), frame.width / point.back()};
}

double Fit::log_likelihood() const {
  return (limits_ ? limits_->peak().local.value : 0) + likelihood_->constant();
}

inference::Matrix Fit::covariance() const {
  inference::Matrix unknown(2);
  unknown(0, 0) = kNoValue;
  if (!limits_ || limits_->covariance().size() == 0) return unknown;
  const Point point = best().point;
  const double scale = parameters().scale;
  return carry(limits_->covariance(),
               {{scale, -scale * point[0] / point[1]}, {0, -scale / point[1]}});
}

Bound Fit::limit(Quantity quantity, double at, int side, double level) const {
  const Frame& frame = likelihood_->frame();
  const Model& model = frame.model;
  const bool certain = (!model.free_location() && !model.free_scale()) ||
                       (quantity == Quantity::kScale && !model.free_scale()) ||
                       (quantity == Quantity::kLocation && !model.free_location()) ||
                       (quantity == Quantity::kReliability && at == 0 && model.logarithmic());
  const Target target(frame, quantity, at);
  if (certain) return {target.value_at(best()), normal_quantile(level)};
  const bool wald = request_.method == "wald";
  if (!model.free_location() && !wald) return with_fixed_location(target, side, level);
  // So far from the data, the scale's uncertainty is all that counts, and beta is lost in rounding.
  const double place = target.place(best());
  if (quantity == Quantity::kReliability && model.free_scale() && std::abs(place) > 1e6 && !wald) {
    const inference::Limit scale =
        limit_of({frame, Quantity::kScale, 0}, place > 0 ? -side : side, level);
    return {target.value(target.place(scale.at)), scale.root};
  }
  const inference::Limit found = limit_of(target, side, level);
  return {target.value(found.place), found.root};
}

inference::Limit Fit::limit_of(const Target& target, int side, double level) const {
  const Frame& frame = likelihood_->frame();
  const double failures = likelihood_->failures();
  const bool exact = request_.method == "exact";
  if (request_.method == "chisq" || (exact && frame.model.constant_rate())) {
    // The one term's cumulative hazard, exp(-beta), is the expected number of failures.
    const double expected = poisson_limit(failures - (exact && side < 0 ? 1 : 0), level, -side);
    const Position at{0, {-std::log(expected), 1}};
    return {target.place(at), kNoValue, at};
  }
  if (exact && frame.model.free_scale()) {
    const double place = exact_limit(*likelihood_, *limits_, target, side, level);
    Position at = best();
    if (target.quantity() == Quantity::kScale) at.point.back() = std::exp(-place);
    return {place, kNoValue, at};
  }
  // With a known standard deviation, the profile limit of a complete sample is exact.
  const inference::Method method = inference::method_named(exact ? "profile" : request_.method);
  return limits_->limit(target, side, level, method,
                        {simulator(frame, request_.design), request_.seeds,
                         inference::Stream::kPoints, static_cast<std::uint64_t>(failures)});
}

// With the location fixed, a quantity follows the scale, though not always in one direction.
Bound Fit::with_fixed_location(const Target& target, int side, double level) const {
  constexpr double kLeastGamma = 0.46163214496836234;  // the scale at which Gamma(1 + scale) turns
  const Frame& frame = likelihood_->frame();
  const auto theta_at = [&](int scale_side) {
    const double place = limit_of({frame, Quantity::kScale, 0}, scale_side, level).place;
    return std::exp(-std::clamp(place, -100.0, 100.0));
  };
  const double steep = theta_at(-1);
  const double flat = theta_at(1);
  const auto outward = [&](double theta) { return side * target.place({0, {0, theta}}); };
  const double turning = std::clamp(frame.width / kLeastGamma, flat, steep);
  return {target.value(side * std::max({outward(steep), outward(flat), outward(turning)})),
          kNoValue};
}

}  // namespace relitest::life
