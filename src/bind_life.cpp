// `fixed` holds the location and the scale, each NA where it is free.
#include "bind.h"
#include "core/common/errors.h"
#include "core/common/product_limit.h"
#include "core/life/information.h"
#include "core/life/limits.h"

namespace life = relitest::life;
using bind::List;
using bind::Named;
using bind::or_na;

namespace {

life::Model model_of(const std::string& family, const std::vector<double>& fixed) {
  return {life::family_named(family), {fixed.at(0), fixed.at(1)}};
}

// Reads R's vectors in place. With no `count`, each row is one unit.
life::Sample sample_of(const Rcpp::NumericVector& time, const Rcpp::LogicalVector& failed,
                       const Rcpp::NumericVector& count) {
  if (failed.size() != time.size() || (count.size() > 0 && count.size() != time.size())) {
    throw relitest::InputError("This fit's data have been altered.");
  }
  return {time.begin(), failed.begin(), count.size() > 0 ? count.begin() : nullptr,
          static_cast<std::size_t>(time.size())};
}

const char* obstacle_name(life::Existence existence) {
  switch (existence) {
    case life::Existence::kNoFailure:
      return "no_failure";
    case life::Existence::kNoSpread:
      return "no_spread";
    default:
      return "no_time";
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_life(const Rcpp::NumericVector& time, const Rcpp::LogicalVector& failed,
                        const Rcpp::NumericVector& count, const std::string& family,
                        const std::vector<double>& fixed) {
  const life::Fit fit(model_of(family, fixed), sample_of(time, failed, count), {},
                      bind::progress());
  if (!fit.likelihood().has_answer()) {
    return List::create(Named("obstacle") = obstacle_name(fit.likelihood().existence()));
  }
  return List::create(Named("location") = fit.parameters().location,
                      Named("scale") = fit.parameters().scale,
                      Named("failures") = fit.likelihood().failures(),
                      Named("log_likelihood") = fit.log_likelihood(),
                      Named("covariance") = or_na(fit.covariance().entries()));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_life_estimates(const std::string& family, double location, double scale,
                                       const std::string& quantity, std::vector<double> at) {
  const life::Frame frame{
      {life::family_named(family), {location, scale}}, std::isinf(location) ? 0 : location, scale};
  const life::Position point{0, {std::isinf(location) ? location : 0, 1}};
  const life::Quantity wanted = life::quantity_named(quantity);
  for (double& value : at) value = life::Target(frame, wanted, value).value_at(point);
  return at;
}

// One limit for each of `at` and `levels`. The design is cohorts of `units`, watched until
// `limits`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_life_limits(const Rcpp::NumericVector& time, const Rcpp::LogicalVector& failed,
                           const Rcpp::NumericVector& count, const std::string& family,
                           const std::vector<double>& fixed, const std::string& quantity,
                           const std::vector<double>& at, const std::vector<double>& levels,
                           int side, const std::string& method, const std::vector<double>& limits,
                           const std::vector<double>& units, double most_failures,
                           const std::vector<double>& seeds) {
  const life::Fit fit(model_of(family, fixed), sample_of(time, failed, count),
                      {method, {limits, units, most_failures}, seeds}, bind::progress());
  return bind::bounds(levels, [&](std::size_t i, double level) {
    return fit.limit(life::quantity_named(quantity), at.at(i), side, level);
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_life_expected_covariance(const std::string& family,
                                                 const std::vector<double>& fixed, double location,
                                                 double scale, const std::vector<double>& limits,
                                                 const std::vector<double>& units) {
  const auto covariance =
      life::expected_covariance(model_of(family, fixed), {location, scale}, limits, units);
  if (covariance.size() == 0)
    throw relitest::NoEstimate("Such a test is expected to tell nothing.");
  return covariance.entries();
}

// [[Rcpp::export]]
Rcpp::List cpp_simulate_life(const std::string& family, double location, double scale,
                             const std::vector<double>& limits, const std::vector<double>& units,
                             double most_failures) {
  const life::Record record = simulate(model_of(family, {location, scale}), {location, scale},
                                       {limits, units, most_failures}, bind::random().uniform);
  return List::create(Named("time") = record.time, Named("status") = record.failed,
                      Named("count") = record.count, Named("time_on_test") = record.limit);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_product_limit(const std::vector<double>& time, const std::vector<double>& events,
                             const std::vector<double>& others, bool others_first) {
  const relitest::Steps steps = relitest::product_limit(time, events, others, others_first);
  return List::create(Named("time") = steps.time, Named("survival") = steps.survival,
                      Named("at_risk") = steps.at_risk, Named("events") = steps.events);
}
